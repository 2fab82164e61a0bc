#include "grid/products/core_products.hpp"

#include <ogr_geometry.h>
#include <ogr_spatialref.h>

#include <bit>
#include <mutex>
#include <numeric>
#include <random>

#include "core/base/json.hpp"
#include "grid/products/common/geojson.hpp"
#include "grid/products/common/point_features.hpp"
#include "grid/products/zones_geojson.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/geotiff_file.hpp"
#include "tests/support/process.hpp"
#include "tests/support/samples.hpp"

namespace vshake {
namespace {

std::map<std::string, std::string> core_products_of(const ShakeMap& map) {
    std::mutex mutex;
    std::map<std::string, std::string> files;
    make_core_products(map, 3, now(), [&](const std::string& name, const std::string& content) {
        const std::lock_guard lock(mutex);
        files[name] = content;
    });
    return files;
}

/// Valid, wound as RFC 7946 asks, tiling the raster, and each holding the nodes of its degree.
void check_zones(const std::string& geojson, const Lattice& lattice, const Raster& intensity, int stride) {
    std::map<int, OGRGeometryUniquePtr> zones;
    double area = 0;
    const Json collection = Json::parse(geojson);
    for (const auto& feature : collection.at("features")) {
        OGRGeometryUniquePtr zone(OGRGeometryFactory::createFromGeoJson(feature.at("geometry").dump().c_str()));
        REQUIRE(zone);
        CHECK(zone->IsValid());
        for (const auto* polygon : *zone->toMultiPolygon()) {
            for (const auto* ring : *polygon) {
                CHECK((ring->isClockwise() != 0) == (ring != polygon->getExteriorRing()));
            }
        }
        area += zone->toMultiPolygon()->get_Area();
        CHECK(zones.emplace(feature.at("properties").at("degree").get<int>(), std::move(zone)).second);
    }
    // Coordinates are rounded to a millionth of a degree, which moves each side of the outline by up to half that.
    CHECK_NEAR(area, static_cast<double>(lattice.size()) * std::pow(lattice.step_deg(), 2),
               (lattice.columns + lattice.rows) * lattice.step_deg() * 1e-6);
    int misplaced = 0;
    for (int row = 0; row < lattice.rows; row += stride) {
        for (int column = 0; column < lattice.columns; column += stride) {
            const OGRPoint node(lattice.location(column, row).lon, lattice.location(column, row).lat);
            const float value = intensity[lattice.index(column, row)];
            const auto is_in = [&](long degree) {
                // The lines are simplified to a twentieth of a cell.
                const auto zone = zones.find(static_cast<int>(degree));
                return zone != zones.end() && zone->second->Distance(&node) <= lattice.step_deg() * 0.051;
            };
            // That can erase a sliver of nodes which lie exactly between two degrees.
            misplaced += is_in(std::lround(value)) || is_in(std::lround(value - raster_resolution / 2)) ? 0 : 1;
        }
    }
    CHECK(misplaced == 0);
}

}  // namespace

TEST_CASE("a GeoTIFF of any size reads in GDAL as the one that GDAL writes does") {
    std::mt19937 random(5);
    MapLabel label{test::vrancea_event(), 1, now(), {message("exercise")}};
    label.event.place = "<a href=\"x\">&amp; 'Buzău'</a>";
    for (const auto& [columns, rows] : {std::pair{2, 2}, {256, 257}, {513, 3}, {300, 2100}}) {
        const Lattice lattice{21.5, 48, 7, columns, rows};
        Field field{Raster(lattice.size()), Raster(lattice.size())};
        // Any bits at all, which do not compress.
        for (Raster* band : {&field.value, &field.sigma}) {
            std::ranges::generate(*band, [&] { return std::bit_cast<float>(static_cast<std::uint32_t>(random())); });
        }
        const std::string content = make_geotiff(lattice, field, info_of(Quantity::pga), label);
        const Field read = decode_geotiff(content, lattice);
        const auto bits_of = [](float value) { return std::bit_cast<std::uint32_t>(value); };
        CHECK(std::ranges::equal(read.value, field.value, {}, bits_of, bits_of));
        CHECK(std::ranges::equal(read.sigma, field.sigma, {}, bits_of, bits_of));

        const auto described = [](const std::string& bytes) {
            const test::GeoTiffFile file(bytes);
            Json info = Json::parse(test::run({"gdalinfo", "-json", file.path()}).output);
            for (auto& band : info.at("bands")) {
                band.erase("overviews");
            }
            info.erase("description");
            info.erase("files");
            return nlohmann::json(info).dump();
        };
        CHECK(described(content) == described(make_geotiff_with_gdal(lattice, field, info_of(Quantity::pga), label)));
    }
}

TEST_CASE("points are written in the very bytes that the JSON library gives") {
    const MapLabel label{test::vrancea_event(), 1, now()};
    const std::array<std::string, 5> names{"plain", "", "\"}],\\", "Buzău\n\x7F", "\xFF not UTF-8"};
    const std::array numbers{7.0, -0.0, 1e-7, 1e21, 0.1 + 0.2, std::nan("")};
    for (const std::size_t count : {0, 1, 2500}) {
        const auto feature_at = [&](std::size_t i) {
            return geojson_feature("Point", Json::array({1e-3 * i, 45.0}),
                                   {{"name", names[i % 5]}, {"x", numbers[i % 6]}, {"n", i}, {"odd", i % 2 == 1}});
        };
        const auto describe = [&](std::size_t i, PropertyWriter& properties) {
            properties.add("name", names[i % 5]);
            properties.add("x", numbers[i % 6]);
            properties.add("n", i);
            properties.add("odd", i % 2 == 1);
            return Location{1e-3 * i, 45};
        };
        CHECK((geojson_points(count, describe, label) == geojson_collection(count, feature_at, label)));
    }
}

TEST_CASE("each pixel of an overview has the value of the node under its centre") {
    const Lattice lattice{21.5, 48, 7, 4800, 192};
    Field field{Raster(lattice.size()), Raster(lattice.size())};
    std::iota(field.value.begin(), field.value.end(), 0.0F);
    const test::GeoTiffFile file(make_geotiff(lattice, field, info_of(Quantity::pga), {test::vrancea_event()}));
    REQUIRE(file->GetRasterBand(1)->GetOverviewCount() == 2);
    for (const auto& [level, factor] : {std::pair{0, 8}, {1, 64}}) {
        float value = 0;
        REQUIRE(file->GetRasterBand(1)->GetOverview(level)->RasterIO(GF_Read, 70, 2, 1, 1, &value, 1, 1, GDT_Float32, 0,
                                                                     0, nullptr) == CE_None);
        CHECK(value == (2.5 * 4800 + 70.5) * factor);
    }
}

TEST_CASE("the GeoTIFFs have named bands, units, the event, and pixel centres on the nodes") {
    MapInputs inputs{test::vrancea_event()};
    inputs.event.kind = EventKind::exercise;
    inputs.event.place = "<Vrancea & Buzău>";
    const ShakeMap map = build_map(inputs);
    const auto files = core_products_of(map);
    CHECK(files.size() == core_product_names.size());

    const test::GeoTiffFile pga(files.at("pga.tif"));
    std::array<double, 6> transform{};
    pga->GetGeoTransform(transform.data());
    CHECK_NEAR(transform[0], 20.25 - 1.0 / 240, 1e-12);
    CHECK_NEAR(transform[3], 48.4 + 1.0 / 240, 1e-12);
    CHECK(pga->GetRasterXSize() == 1255);
    CHECK(pga->GetRasterYSize() == 805);
    CHECK(std::string(pga->GetSpatialRef()->GetAuthorityCode(nullptr)) == "4326");
    CHECK(std::string(pga->GetMetadataItem("LAYOUT", "IMAGE_STRUCTURE")) == "COG");
    CHECK(std::string(pga->GetRasterBand(1)->GetDescription()) == "pga_cm_s2");
    CHECK(std::string(pga->GetRasterBand(1)->GetUnitType()) == "cm/s2");
    CHECK(std::string(pga->GetRasterBand(2)->GetUnitType()) == "ln");
    CHECK(pga->GetRasterBand(1)->GetRasterDataType() == GDT_Float32);
    CHECK(std::string(pga->GetMetadataItem("EVENT_PLACE")) == "<Vrancea & Buzău>");
    CHECK(std::string(pga->GetMetadataItem("MAP_VERSION")) == "3");
    // Constantin's line backwards, from the intensity file, with the offset of large earthquakes.
    const double intensity = test::GeoTiffFile(files.at("intensity.tif")).at(1, {26.1, 44.425});
    CHECK_NEAR(std::log10(pga.at(1, {26.1, 44.425})), (intensity - 0.169) / 3.51 + 0.25, 0.001);

    for (const auto& file : files) {
        CHECK_MESSAGE(file.second.find("EXERCISE: this earthquake did not happen") != std::string::npos, file.first);
    }
    check_zones(files.at("zones.geojson"), map.lattice(), map.fields.at(Quantity::intensity).value, 13);

    const Json contours = Json::parse(files.at("contours.geojson"));
    CHECK(contours.at("features").size() > 10);
    for (const auto& feature : contours.at("features")) {
        for (const auto& point : feature.at("geometry").at("coordinates").at(0)) {
            CHECK_NEAR(interpolate(map.lattice(), map.fields.at(Quantity::intensity).value, {point[0], point[1]}),
                       feature.at("properties").at("intensity").get<double>(), 0.002);
        }
    }
}

TEST_CASE("a tiny event gives no contours and one zone") {
    MapInputs inputs{test::vrancea_event()};
    inputs.event.magnitude = 0.5;
    inputs.settings.grid = {20.5, 48.4, 300, 123, 81};
    const auto files = core_products_of(build_map(inputs));
    CHECK(Json::parse(files.at("contours.geojson")).at("features") == Json::array());
    CHECK(Json::parse(files.at("stations.geojson")).at("features") == Json::array());
    CHECK(Json::parse(files.at("zones.geojson")).at("features").size() == 1);
    CHECK(test::GeoTiffFile(files.at("intensity.tif")).at(1, {26.6, 45.7}) == 1);
}

TEST_CASE("zones stay valid on rough rasters with saddles, islands and values exactly between degrees") {
    for (unsigned seed = 0; seed < 40; ++seed) {
        CAPTURE(seed);
        std::mt19937 random(seed);
        const Lattice lattice{26, 46, 30, static_cast<int>(2 + random() % 20), static_cast<int>(2 + random() % 20)};
        const float quantum = seed % 2 == 0 ? 0.5F : raster_resolution;
        Raster intensity(lattice.size());
        std::ranges::generate(intensity, [&] { return 5.5F + quantum * (static_cast<float>(random() % 5) - 2); });
        const auto zones =
            make_zones_geojson(lattice, intensity, trace_isolines(lattice, intensity), {test::vrancea_event()});
        check_zones(zones, lattice, intensity, 1);
    }
}

}  // namespace vshake
