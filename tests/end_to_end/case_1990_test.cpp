#include <set>

#include "core/formats/csv.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/geotiff_file.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

std::string read_case(const std::string& name) {
    return test::read_shared("cases/1990-05-30/" + name);
}

std::vector<CsvRow> data_rows(const std::string& name) {
    auto rows = parse_csv(read_case(name), ',');
    rows.erase(rows.begin());
    return rows;
}

void check_against_oracle(const test::GeoTiffFile& intensity, const std::string& expected_file) {
    const auto rows = data_rows(expected_file);
    REQUIRE(rows.size() == 12);
    for (const auto& row : rows) {
        const Location place{std::stod(row.cells[0]), std::stod(row.cells[1])};
        CHECK_NEAR(intensity.at(1, place), std::stod(row.cells[3]), 0.01);
        CHECK_NEAR(intensity.at(2, place), std::stod(row.cells[4]), 0.01);
    }
}

}  // namespace

TEST_CASE("30 May 1990, posted over a socket, gives the oracle's map") {
    REQUIRE_SHARED_DATA();
    const test::TestServer server(
        "[origin]\ntrust = 'given'\n[reports]\nbias_sigma = 0  # the oracle trusts reports past 400 km too\n");
    const std::string event = "/events/vrancea-1990-05-30";
    REQUIRE(server.post("/events", read_case("event.json")).status == 201);
    const Json posted = server.post(event + "/observations?wait=true", read_case("stations.csv")).json();
    CHECK(posted.at("accepted") == 75);
    const test::GeoTiffFile from_stations(server.get(event + "/maps/latest/intensity.tif").body);
    check_against_oracle(from_stations, "expected-stations.csv");

    std::set<std::string> rejected;
    const Json stations = server.get(event + "/maps/latest/stations.geojson").json();
    for (const auto& feature : stations.at("features")) {
        if (feature["properties"].at("used") == false) {
            rejected.insert(feature["properties"].at("station").get<std::string>());
            CHECK_CONTAINS(feature["properties"].at("reason").get<std::string>(), "outlier");
        }
    }
    CHECK(rejected == std::set<std::string>{"CER", "HIST_2", "HIST_9"});

    double sum_of_squares = 0;
    const auto reports = data_rows("reports.csv");
    for (const auto& row : reports) {
        sum_of_squares += std::pow(
            from_stations.at(1, {std::stod(row.cells[1]), std::stod(row.cells[2])}) - std::stod(row.cells[3]), 2);
    }
    const double rms_error = std::sqrt(sum_of_squares / static_cast<double>(reports.size()));
    MESSAGE("RMS error against the reports: ", rms_error);
    CHECK(rms_error <= 0.68);

    CHECK(server.post(event + "/observations?wait=true", read_case("reports.csv")).json().at("accepted") == 601);
    check_against_oracle(test::GeoTiffFile(server.get(event + "/maps/latest/intensity.tif").body),
                         "expected-stations-and-reports.csv");
    const Json point = server.get(event + "/maps/latest/point?lon=26.1&lat=44.425").json();
    CHECK_NEAR(point.at("intensity"), 6.5943, 0.01);
    CHECK_NEAR(point.at("intensity_sigma"), 0.3401, 0.01);
}

TEST_CASE("30 May 1990 meets its targets from every rough first origin") {
    REQUIRE_SHARED_DATA();
    const Json rows =
        Json::parse(
            test::run_vshake({"validate", test::shared_path("cases/1990-05-30"), "--rough-origins", "--json"}).output)
            .at("rough_origins");
    REQUIRE(rows.size() == 22);
    for (const auto& row : rows) {
        INFO(to_text(row.at("magnitude_error")), " at ", to_text(row.at("depth_km")));
        const auto check = [&](const char* trial, double max_rms, double min_inside, double max_inside = 1) {
            const Json& figures = row.at("figures").at("intensity").at(trial);
            CHECK(figures.at("rms_error") <= max_rms);
            CHECK(figures.at("coverage_90") >= min_inside);
            CHECK(figures.at("coverage_90") <= max_inside);
        };
        const double error = row.at("magnitude_error");
        if (row.at("magnitude_type") == "ML") {
            check("reports_from_origin", 1.75, 0.75);
        } else if (error == 0 && row.at("depth_km").is_null()) {
            check("reports_from_stations", 0.68, 0.85, 0.95);
        } else if (error <= 0) {
            check("reports_from_stations", 0.80, 0.85);
        } else if (row.at("depth_km").is_null()) {
            check("reports_from_stations", 0.90, 0.80);
        }
        if (error == 0 && row.at("depth_km") == 10) {
            check("reports_from_origin", 0.95, 0.85);
        }
    }
}

}  // namespace vshake
