#include <filesystem>
#include <numeric>

#include "core/base/files.hpp"
#include "core/base/json.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/process.hpp"

namespace vshake {
namespace {

test::Finished run_on_small_events(std::vector<std::string> arguments) {
    arguments.push_back(test::shared_path("data/vrancea-2020-2024"));
    arguments.push_back(test::shared_path("data/crustal"));
    return test::run_vshake(arguments);
}

}  // namespace

TEST_CASE("on small events that took no part in the fitting, the maps meet their targets") {
    REQUIRE_SHARED_DATA();
    const Json report = Json::parse(run_on_small_events({"validate", "--cross-validate", "--json"}).output);
    CHECK(report.at("events").size() == 53);
    for (const char* source : {"small_vrancea", "crustal"}) {
        for (const char* peak : {"pga", "pgv"}) {
            const auto figure = [&](const char* trial, const char* name) {
                return report.at("summary").at(source).at(peak).at(trial).at(name).get<double>();
            };
            CHECK(figure("withheld", "mean_absolute_error") <= 0.9 * figure("plain_kriging", "mean_absolute_error"));
            CHECK_NEAR(figure("prediction", "median_bias"), 0, 0.2);
            CHECK_NEAR(figure("withheld", "coverage_90"), 0.9, 0.05);
        }
    }
}

TEST_CASE("on ten damaging crustal earthquakes, the stations improve the map and leave the magnitude standing") {
    REQUIRE_SHARED_DATA();
    double rms_error = 0;
    double coverage = 0;
    double shift = 0;
    std::vector<double> pga_errors;
    for (const auto& entry : std::filesystem::directory_iterator(test::shared_path("data/damaging-europe"))) {
        const std::filesystem::path& event = entry.path();
        const std::string grid = event / "grid.toml";
        const Json figures =
            Json::parse(test::run_vshake({"validate", event, "--config", grid, "--json"}).output).at("events").at(0);
        const Json& reports = figures.at("figures").at("intensity").at("reports_from_stations");
        rms_error += reports.at("rms_error").get<double>() / 10;
        coverage += reports.at("coverage_90").get<double>() / 10;

        const test::TemporaryFolder out;
        test::run_vshake({"map", event / "event.json", event / "stations.csv", "--config", grid, "--out", out.path()});
        const Json map = Json::parse(read_file(out / "info.json"));
        shift += (map.at("mapped_source").at("magnitude").get<double>() - figures.at("magnitude").get<double>()) / 10;

        // With the origin as given, a station's residual is that from the origin alone.
        test::run_vshake({"map", event / "event.json", event / "stations.csv", "--out", out.path(), "--config",
                          out.write("given.toml", read_file(grid) + "\n[origin]\ntrust = 'given'\n")});
        double sum = 0;
        int count = 0;
        for (const Json stations = Json::parse(read_file(out / "stations.geojson"));
             const auto& one : stations.at("features")) {
            if (const Json& site = one.at("properties");
                site.at("epicentral_km") <= 150 && site.contains("pga_residual_log10")) {
                sum += std::abs(site.at("pga_residual_log10").get<double>());
                ++count;
            }
        }
        pga_errors.push_back(sum / count);
    }
    REQUIRE(pga_errors.size() == 10);
    const double pga_error = std::accumulate(pga_errors.begin(), pga_errors.end(), 0.0) / 10;
    MESSAGE("RMS ", rms_error, ", coverage ", coverage, ", shift ", shift, ", MAE of PGA ", pga_error);
    CHECK(rms_error <= 0.90);
    CHECK_NEAR(coverage, 0.9, 0.05);
    CHECK_NEAR(shift, 0, 0.12);
    CHECK(pga_error <= 0.30);
}

TEST_CASE(
    "in 1,000 faulted maps of 1990, no verdict is two levels below the origin's, nor the country's below its own") {
    REQUIRE_SHARED_DATA();
    const Json rows =
        Json::parse(test::run_vshake({"validate", test::shared_path("cases/1990-05-30"), "--faults", "--json"}).output)
            .at("faults");
    int maps = 0;
    for (const auto& row : rows) {
        INFO(to_text(row));
        maps += row.at("maps").get<int>();
        CHECK(row.at("false_all_clears") == 0);
        CHECK(row.at("below_origin") == 0);
        CHECK(row.at("highest_intensity_rms_error") > 0);
    }
    CHECK(maps >= 1000);
}

TEST_CASE("vshake calibrate remakes the shipped calibration, and validate says when it has seen an event") {
    REQUIRE_SHARED_DATA();
    const test::TemporaryFolder folder;
    REQUIRE(run_on_small_events({"calibrate", "--out", folder / "made.json", test::shared_path("data/vrancea-esm")})
                .exit_code == 0);
    const auto made = nlohmann::json::parse(read_file(folder / "made.json")).flatten();
    const auto shipped = nlohmann::json::parse(read_file(test::source_path("config/data/calibration.json"))).flatten();
    REQUIRE(made.size() == shipped.size());
    for (const auto& item : shipped.items()) {
        if (item.value().is_number()) {
            CHECK_NEAR(made.at(item.key()), item.value(), 0.0011);  // the last digit may round the other way
        } else {
            CHECK(made.at(item.key()) == item.value());
        }
    }
    CHECK_CONTAINS(run_on_small_events({"validate", "--calibration", folder / "made.json"}).output,
                   "53 of the 53 events are in the calibration");
    CHECK(test::run_vshake({"validate", folder.path()}).exit_code == 3);
}

}  // namespace vshake
