#include <fmt/core.h>

#include "tests/support/checks.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

constexpr std::string_view zagreb_grid_toml =
    "[grid]\nwest_lon = 14.5\nnorth_lat = 47\nstep_arcsec = 300\ncolumns = 40\nrows = 25\n";
constexpr std::string_view zagreb_records = "data/records/mseed-zagreb-2020";

std::string zagreb_origin_json() {
    return R"({"id": "zagreb", "time": "2020-03-22T05:24:03.828Z", "lon": 15.9662, "lat": 45.8972, "depth_km": 10, "magnitude": 5.4, "magnitude_type": "Mw"})";
}

void check_has_the_zagreb_station(const test::TestServer& server, const std::string& id) {
    const Json station =
        server.get("/events/" + id + "/maps/latest/stations.geojson").json()["features"][0]["properties"];
    CHECK(station["station"] == "SL.KOGS");
    CHECK(station["used"] == true);
    CHECK(server.get("/events/" + id + "/records").json()["stations"] == Json::array({"SL.KOGS"}));
    CHECK(server.get("/events/" + id + "/records/SL.KOGS").json()["components"].size() == 3);
}

}  // namespace

TEST_CASE("miniSEED and StationXML, posted as curl posts them, give a new version with that station") {
    REQUIRE_SHARED_DATA();
    const test::TestServer server(zagreb_grid_toml);
    const std::string id = server.post("/events?wait=true", zagreb_origin_json()).json()["id"];
    std::vector<std::string> curl{"curl",
                                  "-sS",
                                  "--noproxy",
                                  "*",
                                  "-H",
                                  fmt::format("Authorization: Bearer {}", test::test_token),
                                  server.url() + "/api/v1/events/" + id + "/records?wait=true"};
    for (const auto& file : std::filesystem::directory_iterator(test::shared_path(std::string(zagreb_records)))) {
        if (file.path().extension() != ".json") {
            curl.insert(curl.end(), {"-F", "file=@" + file.path().string()});
        }
    }
    CHECK(Json::parse(test::run(curl).output)["latest_map"]["version"] == 2);
    check_has_the_zagreb_station(server, id);
    CHECK(server.post("/events/" + id + "/records", "no record at all").status == 422);
}

TEST_CASE("records in the watched folder give a map with that station") {
    REQUIRE_SHARED_DATA();
    const test::TemporaryFolder watched;
    std::filesystem::copy(test::shared_path(std::string(zagreb_records)), watched / "zagreb");
    std::filesystem::permissions(watched / "zagreb", std::filesystem::perms::owner_all);
    std::filesystem::remove(watched / "zagreb/event.json");
    watched.write("zagreb/event.json", zagreb_origin_json());
    const test::TestServer server(fmt::format("{}[intake]\nwest_lon = 14\n[watch]\nquiet_ms = 20\nfolder = '{}'\n",
                                              zagreb_grid_toml, watched.path().string()));
    server.settled("zagreb");
    check_has_the_zagreb_station(server, "zagreb");
}

}  // namespace vshake
