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

TEST_CASE("vshake calibrate remakes the shipped calibration, and validate says when it has seen an event") {
    REQUIRE_SHARED_DATA();
    const test::TemporaryFolder folder;
    REQUIRE(run_on_small_events({"calibrate", "--out", folder / "made.json"}).exit_code == 0);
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
