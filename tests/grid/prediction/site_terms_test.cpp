#include <ogr_spatialref.h>

#include "core/base/json.hpp"
#include "grid/numerics/gdal_support.hpp"
#include "grid/prediction/site_raster.hpp"
#include "grid/training/validation.hpp"
#include "tests/grid/synthetic_events.hpp"
#include "tests/support/checks.hpp"

namespace vshake {
namespace {

using test::calibration_with_loud_station, test::earthquake, test::loud_station, test::site_named, test::with_stations;

/// In Romania's Stereo 70 projection: 400 km square about 25 E 46 N, with `west` to the west of that meridian.
void write_two_halves(const std::string& path, float west, float east) {
    start_gdal();
    const GDALDatasetUniquePtr file(
        GetGDALDriverManager()->GetDriverByName("HFA")->Create(path.c_str(), 2, 1, 1, GDT_Float32, nullptr));
    std::array<double, 6> transform{300'000, 200'000, 0, 700'000, 0, -400'000};
    file->SetGeoTransform(transform.data());
    OGRSpatialReference stereo_70;
    stereo_70.importFromEPSG(3844);
    stereo_70.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    file->SetSpatialRef(&stereo_70);
    std::array values{west, east};
    REQUIRE(file->GetRasterBand(1)->RasterIO(GF_Write, 0, 0, 2, 1, values.data(), 2, 1, GDT_Float32, 0, 0) == CE_None);
}

MapInputs on_raster(MapInputs inputs, const std::string& file) {
    inputs.settings.grid = {20.5, 48.4, 300, 123, 81};
    inputs.settings.site.raster_file = file;
    return inputs;
}

double gain_of(const MapInputs& inputs, Quantity quantity, Location place) {
    return Prediction(inputs.event, inputs.settings).at(quantity, place) -
           Prediction(inputs.event, {}).at(quantity, place);
}

}  // namespace

TEST_CASE("a station's term nears its true offset as its records grow, and shows on the map around it") {
    const auto gain_after = [](int events, Location place) {
        MapInputs inputs = earthquake(4.5, 120);
        inputs.settings.calibration = calibration_with_loud_station(events, 3);
        return gain_of(inputs, Quantity::pgv, place);
    };
    const double truth = std::log10(3);
    CHECK(gain_after(1, loud_station) > 0.1);
    CHECK(gain_after(1, loud_station) < 0.6 * truth);
    CHECK_NEAR(gain_after(30, loud_station), truth, 0.1);
    CHECK_NEAR(gain_after(30, {27.5, 45.3}), 0, 0.06);
}

TEST_CASE("a station that always reads high counts for less only until its term is known") {
    MapInputs inputs = with_stations(earthquake(4.5, 120));
    test::amplify(inputs.observations.stations.at(7), 4);
    inputs.settings.outlier_score = 1.5;
    CHECK(site_named(fit_map(inputs), "RO.S7").readings.at(Quantity::pgv).weight < 0.7);
    inputs.settings.calibration = calibration_with_loud_station(10, 4);
    CHECK(site_named(fit_map(inputs), "RO.S7").readings.at(Quantity::pgv).weight == 1);
}

TEST_CASE("terms from weak motion leave a large earthquake's map as it was") {
    MapInputs inputs = with_stations(earthquake(6.4, 90));
    const MapFit plain = fit_map(inputs);
    inputs.settings.calibration = calibration_with_loud_station(10, 3);
    for (const auto quantity : core_quantities) {
        CHECK(fit_map(inputs).at(quantity, loud_station).value == plain.at(quantity, loud_station).value);
        CHECK(fit_map(inputs).at(quantity, loud_station).sigma == plain.at(quantity, loud_station).sigma);
    }
}

TEST_CASE("a mis-scaled station is reported, gets no term, and is left out until it is repaired") {
    const auto calibration = calibration_with_loud_station(2, 10);
    REQUIRE(calibration->faulty_stations.size() == 1);
    CHECK(calibration->faulty_stations[0].code == "RO.S7");
    CHECK_NEAR(calibration->faulty_stations[0].offset_log10.value(), 1, 0.05);
    CHECK(calibration->small_vrancea.stations.size() == 19);
    MapInputs inputs = with_stations(earthquake(7, 120));
    inputs.settings.calibration = calibration;
    CHECK(site_named(fit_map(inputs), "RO.S7").is_used());
    test::amplify(inputs.observations.stations.at(7), 10);
    CHECK(site_named(fit_map(inputs), "RO.S7").rejection.value().code == "mis_scaled");
}

TEST_CASE("a station is reported dead after three events with no usable value, and not after two") {
    MapInputs inputs = with_stations(earthquake(4.5, 120));
    inputs.observations.stations.push_back(test::station_at("RO.DEAD", {26, 46}, {}, {}));
    inputs.observations.stations.back().fault = "all zeros";
    CHECK(calibrate(std::vector(2, evidence_of(inputs))).faulty_stations.empty());
    CHECK(calibrate(std::vector(3, evidence_of(inputs))).faulty_stations.at(0).fault() == "dead");
}

TEST_CASE("cross-validation never lets an event teach its own map") {
    std::vector<MapInputs> events(2, with_stations(earthquake(4.5, 120)));
    events[1].event.time += std::chrono::hours(1);
    for (auto& station : events[1].observations.stations) {
        test::amplify(station, 2);
    }
    const Json figures = to_json(validate_events(events, true)).at("events").at(1).at("figures").at("pgv");
    CHECK_NEAR(figures.at("prediction").at("bias"), std::log10(2), 0.002);
    CHECK(figures.at("withheld").at("count") == 20);
}

TEST_CASE("a damaged calibration is refused with the place of the fault") {
    const auto error_after = [](const char* pointer, const Json& value) {
        Json json = to_json(*calibration_with_loud_station(1, 2));
        json[Json::json_pointer(pointer)] = value;
        return test::input_error_of([&] { calibration_from_json(json); });
    };
    CHECK_CONTAINS(error_after("/crustal/stations/2/pgv_log10", 50), "crustal: stations, entry 3: pgv_log10: is 50");
    CHECK_CONTAINS(error_after("/crustal/stations/1/station", "RO.S0"), "listed twice");
    CHECK_CONTAINS(error_after("/small_vrancea/adjustments", nullptr), "adjustments: is missing");
}

TEST_CASE("a projected Vs30 raster amplifies soft ground by Borcherdt's exponents, and nothing beyond its edge") {
    const test::TemporaryFolder folder;
    write_two_halves(folder / "vs30.img", 200, 800);
    const MapInputs inputs = on_raster(earthquake(6.5, 10, {25, 45}), folder / "vs30.img");
    CHECK_NEAR(gain_of(inputs, Quantity::pgv, {24, 46}), 0.65 * std::log10(2), 0.001);
    CHECK_NEAR(gain_of(inputs, Quantity::pga, {26, 46}), -0.35 * std::log10(2), 0.001);
    CHECK(gain_of(inputs, Quantity::pgv, {29.5, 43}) == 0);
    CHECK_FALSE(test::warns_of(inputs, "no_site_term"));
    CHECK(fit_map(earthquake(6.5, 10)).warnings.back().code == "no_site_term");

    write_two_halves(folder / "factor.img", 3, 1);
    MapInputs by_factor = on_raster(inputs, folder / "factor.img");
    CHECK_CONTAINS(test::input_error_of([&] { fit_map(by_factor); }), "they are not Vs30");
    by_factor.settings.site.raster_holds = "amplification";
    CHECK_NEAR(gain_of(by_factor, Quantity::pgv, {24, 46}), std::log10(3), 0.001);
    CHECK_CONTAINS(test::input_error_of([&] { fit_map(on_raster(inputs, folder.write("a.tif", "text"))); }),
                   "is not a raster");
    CHECK_CONTAINS(test::input_error_of([&] { fit_map(on_raster(inputs, folder / "b.tif")); }), "does not exist");
}

TEST_CASE("a raster with no coordinate system is read as degrees only where it can be nothing else") {
    const test::TemporaryFolder folder;
    const auto gain_with = [&](const std::string& corner_and_cell, Location place) {
        const auto file =
            folder.write("vs30.asc", "ncols 2\nnrows 1\n" + corner_and_cell + "\nNODATA_value 9999\n200 9999\n");
        return gain_of(on_raster(earthquake(6.5, 10, {25, 45}), file), Quantity::pgv, place);
    };
    const std::string degrees = "xllcorner 22\nyllcorner 44\ncellsize 3";
    CHECK_NEAR(gain_with(degrees, {24, 46}), 0.65 * std::log10(2), 0.001);
    CHECK(gain_with(degrees, {27, 46}) == 0);
    CHECK_CONTAINS(test::input_error_of([&] {
                       gain_with("xllcorner 400000\nyllcorner 400000\ncellsize 1000", {24, 46});
                   }),
                   "names no coordinate system");
}

TEST_CASE("a raster's sidecar gives its no-data value, and a version made without the sidecar still rebuilds") {
    const test::TemporaryFolder folder;
    const auto file = folder.write("vs30.asc", "ncols 2\nnrows 1\nxllcorner 22\nyllcorner 44\ncellsize 3\n200 800\n");
    MapInputs inputs = on_raster(earthquake(6.5, 10, {25, 45}), folder / "vs30.tif");
    start_gdal();
    const GDALDatasetUniquePtr source(GDALDataset::Open(std::string(file).c_str()));
    GDALClose(GetGDALDriverManager()->GetDriverByName("GTiff")->CreateCopy(
        inputs.settings.site.raster_file.c_str(), source.get(), FALSE, nullptr, nullptr, nullptr));
    const std::string earlier = read_site_raster(inputs.settings)->fingerprint;
    folder.write("vs30.tif.aux.xml",
                 "<PAMDataset><PAMRasterBand band='1'><NoDataValue>800</NoDataValue></PAMRasterBand></PAMDataset>");
    CHECK(gain_of(inputs, Quantity::pgv, {27, 46}) == 0);
    CHECK_NEAR(gain_of(inputs, Quantity::pgv, {24, 46}), 0.65 * std::log10(2), 0.001);
    inputs.settings.site.fingerprint = earlier;
    CHECK_NEAR(gain_of(inputs, Quantity::pgv, {27, 46}), -0.65 * std::log10(2), 0.001);
}

TEST_CASE("a file of several rasters is refused, with the way to take one out") {
    const test::TemporaryFolder folder;
    const MapInputs inputs = on_raster(earthquake(6.5, 10), folder / "vs30.nc");
    const Raster vs30(inputs.settings.grid.size(), 300);
    const GDALDatasetUniquePtr bands = as_dataset(inputs.settings.grid, {&vs30, &vs30});
    GDALClose(GetGDALDriverManager()->GetDriverByName("netCDF")->CreateCopy(
        inputs.settings.site.raster_file.c_str(), bands.get(), FALSE, nullptr, nullptr, nullptr));
    CHECK_CONTAINS(test::input_error_of([&] { read_site_raster(inputs.settings); }), "holds several rasters");
}

TEST_CASE("ground that only repeats Sørensen's regional correction is not counted twice") {
    const test::TemporaryFolder folder;
    MapInputs inputs = on_raster(earthquake(7.2, 120), folder / "vs30.tif");
    const Lattice& grid = inputs.settings.grid;
    Raster vs30;
    for (int node = 0; node < grid.columns * grid.rows; ++node) {
        const auto [row, column] = std::div(node, grid.columns);
        vs30.push_back(400 * std::pow(10.0, -0.2 * regional_pattern(grid.location(column, row))));
    }
    const GDALDatasetUniquePtr in_memory = as_dataset(grid, {&vs30});
    GDALClose(GetGDALDriverManager()->GetDriverByName("GTiff")->CreateCopy(
        inputs.settings.site.raster_file.c_str(), in_memory.get(), FALSE, nullptr, nullptr, nullptr));
    const Location craiova{23.8, 44.3};
    CHECK_NEAR(gain_of(inputs, Quantity::intensity, craiova), 0, 0.01);
    inputs.event.hypocentre = {{25, 45.5}, 15};
    CHECK(gain_of(inputs, Quantity::intensity, craiova) > 0.5);
}

TEST_CASE("a station's measured Vs30 explains its reading, so soft ground does not raise the map around it") {
    MapInputs inputs = with_stations(earthquake(7.2, 120));
    const double plain = fit_map(inputs).at(Quantity::pgv, loud_station).value;
    test::amplify(inputs.observations.stations.at(7), std::pow(2.0, 0.65));
    CHECK(fit_map(inputs).at(Quantity::pgv, loud_station).value > plain + 0.05);
    inputs.observations.stations.at(7).vs30_m_s = 200;
    CHECK_NEAR(fit_map(inputs).at(Quantity::pgv, loud_station).value, plain, 1e-6);
}

TEST_CASE("stored inputs rebuild the same prediction, and refuse a site raster that has changed") {
    const test::TemporaryFolder folder;
    write_two_halves(folder / "vs30.img", 200, 300);
    MapInputs inputs = on_raster(with_stations(earthquake(5.5, 120)), folder / "vs30.img");
    inputs.settings.calibration = calibration_with_loud_station(3, 3);
    inputs.settings.site.fingerprint = read_site_raster(inputs.settings)->fingerprint;
    MapInputs stored = map_inputs_from_json(Json::parse(to_text(to_json(inputs))));
    stored.settings.calibration = inputs.settings.calibration;
    const Prediction prediction(stored.event, stored.settings);
    CHECK(prediction.at(Quantity::pgv, loud_station) == fit_map(inputs).prediction.at(Quantity::pgv, loud_station));

    for (const Lattice& lattice : {inputs.settings.grid, Lattice{26, 45.2, 60, 60, 40}}) {
        for (const auto& [quantity, raster] : prediction.on(lattice, all_quantities)) {
            double worst = 0;
            for (int node = 0; node < std::ssize(raster); ++node) {
                const auto [row, column] = std::div(node, lattice.columns);
                worst =
                    std::max(worst, std::abs(raster[node] - prediction.at(quantity, lattice.location(column, row))));
            }
            CHECK(worst <= 0.002);
        }
    }
    write_two_halves(folder / "vs30.img", 200, 350);
    CHECK_THROWS_WITH(fit_map(stored), doctest::Contains("has changed"));
}

}  // namespace vshake
