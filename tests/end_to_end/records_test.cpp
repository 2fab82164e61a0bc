#include "core/base/files.hpp"
#include "core/base/json.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/process.hpp"
#include "tests/support/samples.hpp"
#include "tests/support/synthetic_records.hpp"

namespace vshake {
namespace {

/// An origin with no magnitude, and one station's records, in the folder "in".
std::string write_recorded_event(const test::TemporaryFolder& folder, double depth_km) {
    folder.write("in/event.json", fmt::format(R"({{"id": "quake", "time": "2026-01-01T00:00:00Z", "lon": 26.6,
        "lat": 45.7, "depth_km": {}}})",
                                              depth_km));
    folder.write("in/one.mseed", test::synthetic_station_miniseed("ONE", 100));
    folder.write("in/one.xml", test::synthetic_station_xml("ONE", {27.5, 45.7}));
    return folder / "in";
}

}  // namespace

TEST_CASE("vshake record prints a table or JSON, draws a plot, and names what it refuses") {
    const test::TemporaryFolder folder;
    const std::string inputs = write_recorded_event(folder, 110);
    const auto table = test::run_vshake({"record", inputs, "--plot", folder / "plots"});
    CHECK(table.exit_code == 0);
    CHECK_CONTAINS(table.output, "horizontals");
    CHECK(read_file(folder / "plots/XX.ONE.png").starts_with("\x89PNG"));

    const auto partly = test::run_vshake({"record", inputs, folder.write("junk.txt", "hello"), "--json", "--strict"});
    CHECK(partly.exit_code == 3);
    const Json json = Json::parse(partly.output);
    CHECK(json.at("components").size() == 3);
    CHECK_NEAR(json.at("components").at(1).at("pga_cm_s2"), 80, 0.2);
    CHECK_NEAR(json.at("stations").at(0).at("pga_cm_s2"), 100, 0.2);
    CHECK(json.at("refused").at(0).at("name") == folder / "junk.txt");

    const auto counts = test::run_vshake({"record", folder / "in/one.mseed", "--json"});
    CHECK(counts.exit_code == 3);
    CHECK(Json::parse(counts.output).at("components").empty());
    CHECK_CONTAINS(counts.errors, "no StationXML");
}

TEST_CASE("vshake record reads bare columns only when told their unit and time step") {
    const test::TemporaryFolder folder;
    std::string text;
    for (const double value : test::synthetic_shaking(1, 0.1)) {
        text += fmt::format("{:.7f}\n", value);
    }
    const std::string file = folder.write("bare.txt", text);
    CHECK_CONTAINS(test::run_vshake({"record", file, "--dt", "0.01"}).errors, "give --unit");
    const auto told = test::run_vshake({"record", file, "--dt", "0.01", "--unit", "g", "--json"});
    CHECK_NEAR(Json::parse(told.output).at("components").at(0).at("pga_cm_s2"), 98.07, 0.02);
}

TEST_CASE("vshake magnitude takes amplitudes or records, and says where it does not hold") {
    CHECK_CONTAINS(test::run_vshake({"magnitude", "--amplitude-mm", "1", "--distance-km", "150"}).output, "ML 3.73");
    CHECK_CONTAINS(test::run_vshake({"magnitude", "--amplitude-mm", "1e5", "--distance-km", "150"}).output,
                   "ML at least 6.53");
    CHECK_CONTAINS(test::run_vshake({"magnitude", "--duration-s", "895", "--s-minus-p-s", "10"}).output, "MD 5.40");
    CHECK(test::run_vshake({"magnitude", "--amplitude-mm", "1"}).exit_code == 2);

    const test::TemporaryFolder folder;
    const auto too_deep = test::run_vshake({"magnitude", write_recorded_event(folder, 160)});
    CHECK(too_deep.exit_code == 3);
    CHECK_CONTAINS(too_deep.errors, "outside the 60-150 km");
    const auto table = folder.write("amplitudes.csv", "station,lon,lat,wood_anderson_mm\nA,26.6,45.7,1\n");
    const auto given =
        test::run_vshake({"magnitude", write_recorded_event(folder, 150) + "/event.json", table, "--json"});
    INFO(given.errors);
    CHECK_NEAR(Json::parse(given.output).at("ml"), 3.733, 0.001);
}

TEST_CASE("vshake map takes records, and their magnitude where the origin has none") {
    const test::TemporaryFolder folder;
    const std::string inputs = write_recorded_event(folder, 110);
    const auto mapped = test::run_vshake({"map", inputs, "--out", folder / "out", "--strict", "--config",
                                          folder.write("vshake.toml", test::coarse_grid_toml)});
    INFO(mapped.errors);
    REQUIRE(mapped.exit_code == 0);
    const Json event = Json::parse(read_file(folder / "out/info.json")).at("event");
    CHECK(event.at("magnitude_type") == "ML(vshake)");
    CHECK_NEAR(event.at("magnitude"), Json::parse(test::run_vshake({"magnitude", inputs, "--json"}).output).at("ml"),
               0.051);
    CHECK_CONTAINS(read_file(folder / "out/stations.geojson"), "XX.ONE");
}

}  // namespace vshake
