#include <fmt/core.h>

#include "core/files.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

constexpr std::string_view zagreb_grid =
    "[grid]\nwest_lon = 14.5\nnorth_lat = 47\nstep_arcsec = 300\ncolumns = 40\nrows = 25\n";
constexpr std::string_view zagreb_folder = "data/records/mseed-zagreb-2020";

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
    const test::TestServer server(zagreb_grid);
    const std::string id =
        server.post("/events?wait=true", read_file(test::shared_path(std::string(zagreb_folder)) / "event.json"))
            .json()["id"];
    std::vector<std::string> curl{"curl",
                                  "-sS",
                                  "--noproxy",
                                  "*",
                                  "-H",
                                  fmt::format("Authorization: Bearer {}", test::test_token),
                                  server.url() + "/api/v1/events/" + id + "/records?wait=true"};
    for (const auto& file : std::filesystem::directory_iterator(test::shared_path(std::string(zagreb_folder)))) {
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
    std::filesystem::copy(test::shared_path(std::string(zagreb_folder)), watched / "zagreb");
    std::filesystem::permissions(watched / "zagreb", std::filesystem::perms::owner_all);
    const test::TestServer server(fmt::format("{}[intake]\nwest_lon = 14\n[watch]\nquiet_ms = 20\nfolder = '{}'\n",
                                              zagreb_grid, watched.path().string()));
    const std::string id = Json::parse(read_file(watched / "zagreb/event.json"))["id"];
    server.settled(id);
    check_has_the_zagreb_station(server, id);
}

}  // namespace vshake
