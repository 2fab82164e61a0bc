#include <csignal>

#include "core/base/text.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/geotiff_file.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

std::string with_settle_time(int milliseconds) {
    return std::string(test::coarse_grid_toml) + "[server]\nsettle_ms = " + std::to_string(milliseconds) + '\n';
}

}  // namespace

TEST_CASE("each change publishes a new version, a repeat publishes none, and old versions never change") {
    const test::TestServer server;
    const auto created = server.post("/events?wait=true", test::event_json);
    CHECK(created.status == 201);
    CHECK(created.header("location") == "/api/v1/events/quake");
    CHECK(created.json()["latest_map"]["version"] == 1);
    const std::string first = server.get("/events/quake/maps/1/intensity.tif").body;

    CHECK(server.post("/events/quake/observations?wait=true", test::stations_csv).json()["latest_map"]["version"] == 2);
    const auto repeated = server.post("/events?wait=true", test::event_json);
    CHECK(repeated.status == 200);
    CHECK(repeated.json()["changed"] == 0);
    CHECK(server.post("/events/quake/observations?wait=true", test::stations_csv).json()["latest_map"]["version"] == 2);
    CHECK(server.post("/events?wait=true", replaced(std::string(test::event_json), "7.2", "7.4")).status == 200);

    const Json maps = server.get("/events/quake/maps").json()["maps"];
    REQUIRE(maps.size() == 3);
    CHECK(maps[1]["changes"] == Json::array({"3 stations added"}));
    CHECK(maps[2]["changes"] == Json::array({"magnitude 7.2 -> 7.4"}));
    CHECK(server.get("/events/quake/maps/1/intensity.tif").body == first);
    CHECK(server.get("/events/quake/maps/latest/intensity.tif").body != first);
    CHECK(server.get("/events/quake/observations").json()["stations"][1]["name"] == "Focșani");
}

TEST_CASE("a burst of changes becomes one version") {
    const test::TestServer server(with_settle_time(10'000));
    server.post("/events", test::event_json);
    for (int i = 0; i < 20; ++i) {
        const Json station{
            {"station", "S" + std::to_string(i)}, {"lon", 26 + 0.01 * i}, {"lat", 45}, {"pga_cm_s2", 150}};
        REQUIRE(
            server.post(i < 19 ? "/events/quake/observations" : "/events/quake/observations?wait=true", station.dump())
                .status == 200);
    }
    const Json latest = server.settled("quake")["latest_map"];
    CHECK(latest["version"] == 1);
    CHECK(latest["summary"]["stations_used"] == 20);
}

TEST_CASE("a restart finishes the map that was owed, over whatever a crash left") {
    test::TestServer server(with_settle_time(10'000));
    server.post("/events", test::event_json);
    CHECK(server.post("/events/quake/observations", test::stations_csv).json()["map_state"] == "pending");
    server.stop(SIGKILL);
    server.folder().write("data/maps/quake/1/intensity.tif", "half a file");
    server.folder().write("data/maps/quake/.partial/info.json", "{");
    server.set_settings(test::coarse_grid_toml);
    server.start();
    CHECK(server.settled("quake")["latest_map"]["summary"]["stations_used"] == 3);
    CHECK(test::GeoTiffFile(server.get("/events/quake/maps/1/intensity.tif").body)->GetRasterXSize() == 123);
}

TEST_CASE("an event that no model covers is kept, and says why it has no map") {
    const test::TestServer server;
    const auto reply = server.post("/events?wait=true", replaced(std::string(test::event_json), "45.7", "36.2"));
    CHECK(reply.status == 201);
    CHECK(reply.json()["map_state"] == "unmapped");
    CHECK_CONTAINS(reply.json()["map_problem"].get<std::string>(), "outside");
    CHECK(server.get("/events/quake/maps/latest/info.json").status == 404);
    CHECK(server.post("/events?wait=true", test::event_json).json()["map_state"] == "published");
}

// On PostgreSQL a slow start may outlast the first lease, and the last maps then come a moment after the line.
TEST_CASE("the demo has five maps, its printed line works, and its GeoTIFFs pass GDAL's COG validator" *
          doctest::test_suite("sqlite")) {
    test::TestServer server("", {"--demo"});
    const Json events = server.get("/events").json()["events"];
    REQUIRE(events.size() == 5);
    for (const auto& event : events) {
        CHECK(event["map_state"] == "published");
    }
    const std::string output = server.process().output();
    const std::string printed_url(split(output, '\'').at(1));
    CHECK(test::http_request("GET", printed_url).json()["degree"] == 8);  // Bucharest in 1977: VIII, as observed
    for (const std::string name : {"intensity.tif", "pga.tif", "pgv.tif"}) {
        const test::GeoTiffFile file(server.get("/events/demo-1977-03-04/maps/1/" + name).body);
        const auto verdict =
            test::run({"/usr/bin/python3", "-m", "osgeo_utils.samples.validate_cloud_optimized_geotiff",
                       "--full-check=yes", file.path()});
        CHECK_CONTAINS(verdict.output + verdict.errors, "is a valid cloud optimized GeoTIFF");
        CHECK(verdict.output.find("warning") == std::string::npos);
    }
    CHECK(server.stop(SIGTERM) == 0);
    server.start();
    CHECK(server.get("/events/demo-1977-03-04/maps").json()["maps"].size() == 1);
}

}  // namespace vshake
