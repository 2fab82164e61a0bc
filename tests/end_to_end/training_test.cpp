#include <fmt/format.h>

#include <cmath>
#include <string>

#include "core/base/files.hpp"
#include "core/base/json.hpp"
#include "core/domain/geodesy.hpp"
#include "core/models/manea_2021.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/process.hpp"

namespace vshake {
namespace {

/// Six synthetic small earthquakes. Twenty stations read Manea's PGA, but for LOUD, which always reads three times
/// more.
void write_past_events(const test::TemporaryFolder& folder) {
    for (int number = 1; number <= 6; ++number) {
        const double magnitude = 3.9 + 0.1 * number;
        folder.write(
            fmt::format("past/{}/event.json", number),
            fmt::format(
                R"({{"id": "e{0}", "time": "2020-01-0{0}T00:00:00Z", "lon": 26.6, "lat": 45.7, "depth_km": 120, "magnitude": {1}, "magnitude_type": "Mw"}})",
                number, magnitude));
        std::string stations = "station,lon,lat,pga_cm_s2\n";
        for (int i = 0; i < 20; ++i) {
            const auto [row, column] = std::div(i, 5);
            const Location site{26 + 0.4 * column, 44.6 + 0.3 * row};
            const double km = std::hypot(geodesic_km({26.6, 45.7}, site), 120);
            const double pga = 1.15 * std::pow(10, manea_2021::log10_acceleration(Quantity::pga, magnitude, 120, km));
            stations += fmt::format("{},{},{},{}\n", i == 7 ? "LOUD" : fmt::format("S{}", i), site.lon, site.lat,
                                    i == 7 ? 3 * pga : pga);
        }
        folder.write(fmt::format("past/{}/stations.csv", number), stations);
    }
}

}  // namespace

TEST_CASE("vshake calibrate finds the station that always reads high") {
    const test::TemporaryFolder folder;
    write_past_events(folder);
    REQUIRE(test::run_vshake({"calibrate", folder / "past", "--out", folder / "made.json"}).exit_code == 0);
    const Json made = Json::parse(read_file(folder / "made.json")).at("small_vrancea");
    CHECK(made.at("model") == "manea_2021");
    CHECK(made.at("events").size() == 6);
    REQUIRE(made.at("stations").size() == 20);
    for (const auto& station : made.at("stations")) {
        CHECK_NEAR(station.at("pga_log10"), station.at("station") == "LOUD" ? std::log10(3) : 0, 0.1);
    }
}

TEST_CASE("vshake validate gives the error that the stations were made with, and cross-validation removes most of it") {
    const test::TemporaryFolder folder;
    write_past_events(folder);
    const auto figures = [&](const std::string& option) {
        return Json::parse(test::run_vshake({"validate", folder / "past", "--json", option}).output)
            .at("summary")
            .at("small_vrancea")
            .at("pga")
            .at("prediction");
    };
    const Json published = figures("--calibration=none");
    CHECK(published.at("count") == 120);
    CHECK_NEAR(published.at("rms_error"), std::log10(3) / std::sqrt(20), 0.002);
    CHECK(figures("--cross-validate").at("rms_error") < published.at("rms_error").get<double>() / 3);
}

}  // namespace vshake
