#include <fmt/core.h>

#include "tests/support/checks.hpp"
#include "tests/support/synthetic_records.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

/// Writes a synthetic station's miniSEED and StationXML, and returns their paths.
std::vector<std::string> write_station_files(const test::TemporaryFolder& folder, const std::string& within = "") {
    return {folder.write(within + "one.mseed", test::synthetic_station_miniseed("ONE", 100)),
            folder.write(within + "one.xml", test::synthetic_station_xml("ONE", {26.8, 45.2}))};
}

void check_has_the_recorded_station(const test::TestServer& server) {
    const Json station = server.get("/events/quake/maps/latest/stations.geojson").json()["features"][0]["properties"];
    CHECK(station["station"] == "XX.ONE");
    CHECK(station["used"] == true);
    CHECK_NEAR(station["pga_cm_s2"], 100, 0.2);
    CHECK(server.get("/events/quake/records").json()["stations"] == Json::array({"XX.ONE"}));
    CHECK(server.get("/events/quake/records/XX.ONE").json()["components"].size() == 3);
}

}  // namespace

TEST_CASE("miniSEED and StationXML, posted as curl posts them, give a new version with that station") {
    const test::TestServer server;
    server.post("/events?wait=true", test::event_json);
    std::vector<std::string> curl{"curl",
                                  "-sS",
                                  "--noproxy",
                                  "*",
                                  "-H",
                                  fmt::format("Authorization: Bearer {}", test::test_token),
                                  server.url() + "/api/v1/events/quake/records?wait=true"};
    for (const auto& file : write_station_files(server.folder())) {
        curl.insert(curl.end(), {"-F", "file=@" + file});
    }
    CHECK(Json::parse(test::run(curl).output)["latest_map"]["version"] == 2);
    check_has_the_recorded_station(server);
}

TEST_CASE("the record routes refuse what is no record, and say what they do not have") {
    const test::TestServer server;
    server.post("/events", test::event_json);
    CHECK(server.post("/events/quake/records", "no record at all").status == 422);
    CHECK(server.get("/events/quake/records/XX.NONE").status == 404);
}

TEST_CASE("records in the watched folder give a map with that station") {
    const test::TemporaryFolder watched;
    write_station_files(watched, "quake/");
    watched.write("quake/event.json", test::event_json);
    const test::TestServer server(
        fmt::format("{}[watch]\nquiet_ms = 20\nfolder = '{}'\n", test::coarse_grid_toml, watched.path().string()));
    REQUIRE(test::eventually([&] { return server.settled("quake")["latest_map"]["summary"]["stations_used"] == 1; }));
    check_has_the_recorded_station(server);
}

}  // namespace vshake
