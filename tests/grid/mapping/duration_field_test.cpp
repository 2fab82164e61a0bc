#include "grid/mapping/duration_field.hpp"

#include "core/base/files.hpp"
#include "core/base/json.hpp"
#include "grid/prediction/site_raster.hpp"
#include "grid/products/core_products.hpp"
#include "grid/products/duration_geotiff.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/geotiff_file.hpp"
#include "tests/support/samples.hpp"

namespace vshake {
namespace {

constexpr Location duration_epicentre{26.5, 45.5};

/// Mw 7.4, 181 km under a node, where D5-95 is 25.5 s on classes AB, 17.3 s on CDE and 18.0 s on F.
MapInputs duration_inputs() {
    MapInputs inputs{{"quake", {}, {duration_epicentre, 181}, 7.4, "Mw"}};
    inputs.settings.grid = {24, 47, 360, 51, 31};
    return inputs;
}

Estimate d5_95_at(const MapInputs& inputs, Location place) {
    const Field field = duration_field(inputs, SignificantDuration::d5_95).field;
    return {interpolate(inputs.settings.grid, field.value, place),
            interpolate(inputs.settings.grid, field.sigma, place)};
}

std::string duration_warning_codes(const MapInputs& inputs) {
    std::string codes;
    for (const auto& warning : duration_field(inputs, SignificantDuration::d5_95).warnings) {
        codes += warning.code + " ";
    }
    return codes;
}

}  // namespace

TEST_CASE("a duration map takes its soil group from the Vs30 raster, or else from the settings") {
    MapInputs inputs = duration_inputs();
    CHECK_NEAR(d5_95_at(inputs, duration_epicentre).value, 17.3, 0.1);
    CHECK_NEAR(d5_95_at(inputs, duration_epicentre).sigma, std::hypot(0.509, 0.152), 0.003);
    CHECK(duration_warning_codes(inputs) == "no_duration_observations duration_soil_assumed ");
    inputs.settings.duration.soil_group = "f";
    const Lattice& lattice = inputs.settings.grid;
    for (const auto& [vs30_m_s, expected_s] : {std::pair(700.0, 25.5), {250.0, 18.0}}) {
        const Raster softness(lattice.size(), static_cast<float>(std::log10(400 / vs30_m_s)));
        inputs.settings.site.raster =
            std::make_shared<SiteRaster>(SiteRaster{lattice, softness, Raster(lattice.size()), 1});
        CHECK_NEAR(d5_95_at(inputs, duration_epicentre).value, expected_s, 0.1);
        CHECK_NEAR(d5_95_at(inputs, duration_epicentre).sigma, 0.509, 0.003);
    }
    CHECK(duration_warning_codes(inputs) == "no_duration_observations ");
}

TEST_CASE("a duration map moves towards a recorded duration, unless its station is excluded or faulty") {
    MapInputs inputs = duration_inputs();
    Station& station = inputs.observations.stations.emplace_back(test::station_at("A", duration_epicentre, 100, 10));
    station.d5_95_s = 40;
    station.vs30_m_s = 250;
    // One observation: the shared variance over the whole.
    const double weight = (0.13 * 0.13 + 0.492 * 0.492 / 2) / (0.509 * 0.509);
    CHECK_NEAR(d5_95_at(inputs, duration_epicentre).value, 17.3 * std::pow(40 / 17.3, weight), 0.25);
    CHECK(d5_95_at(inputs, duration_epicentre).sigma < d5_95_at(inputs, {24, 47}).sigma - 0.05);
    inputs.excluded_stations["A"] = "";
    CHECK_NEAR(d5_95_at(inputs, duration_epicentre).value, 17.3, 0.1);
    inputs.excluded_stations.clear();
    station.fault = "clipped";
    CHECK_NEAR(d5_95_at(inputs, duration_epicentre).value, 17.3, 0.1);
}

TEST_CASE("a duration map outside its model's range says so, and is less sure") {
    MapInputs inputs = duration_inputs();
    inputs.event.magnitude = 5.9;
    CHECK_CONTAINS(duration_warning_codes(inputs), "duration_magnitude_outside_range");
    CHECK(d5_95_at(inputs, duration_epicentre).sigma > 0.7);
    inputs.event.magnitude = 6.5;
    inputs.event.hypocentre = {{23, 45}, 10};
    CHECK_CONTAINS(duration_warning_codes(inputs), "duration_source_outside_range");
}

TEST_CASE("a duration GeoTIFF holds seconds, and carries its own warnings") {
    const test::TemporaryFolder folder;
    make_core_products(
        build_map(duration_inputs()), 1, now(),
        [&](const std::string& name, const std::string& content) { write_file(folder / name, content); });
    const test::GeoTiffFile file(make_duration_geotiff(PublishedMap(reader_of_folder(folder.path()), duration_inputs),
                                                       SignificantDuration::d5_75));
    CHECK_NEAR(file.at(1, duration_epicentre), 8.7, 0.06);
    CHECK(std::string(file->GetRasterBand(1)->GetDescription()) == "d5_75_s");
    CHECK_CONTAINS(file->GetMetadataItem("WARNINGS"), "No recorded duration");
}

}  // namespace vshake
