#include <algorithm>
#include <map>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "tests/support/catalogues.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

const std::string latest_of_quake = "/events/quake/maps/latest/";

test::Finished make_region(const std::string& boundaries, const std::string& out) {
    return test::run_vshake({"region", "--census", test::shared_path("data/region/Tabel-1.03_1.3.1-si-1.03.2.xls"),
                             "--boundaries", test::shared_path("data/region/" + boundaries), "--out", out});
}

void post_large_then_small(const test::TestServer& server) {
    server.post("/events?wait=true", test::event_json);
    server.post("/events?wait=true", replaced(replaced(test::event_named("small"), "7.2", "4.0"), "T00:00", "T01:00"));
}

}  // namespace

TEST_CASE("for 1977, Bucharest is first or second, and 100 or more dead are likely") {
    const test::TestServer server(test::coarse_grid_toml, {"--demo"});
    server.settled("demo-1977-03-04");
    CHECK(server.get("/latest").json()["id"] == "demo-1977-03-04");
    Json impact = server.get("/latest/impact.json").json();
    const auto capital = std::find_if(impact["counties"].begin(), impact["counties"].end(),
                                      [](const Json& county) { return county["code"] == "B"; });
    REQUIRE(capital != impact["counties"].end());
    CHECK((*capital)["priority"] <= 2);
    CHECK(impact["verdict"]["level"] == "heavy");
    const Json& levels = impact["casualties"]["levels"];
    CHECK(levels[2]["probability"].get<double>() + levels[3]["probability"].get<double>() >= 0.7);
    CHECK(server.get("/latest/impact.json?county=BZ").json()["first_places"][0]["name"] == "Buzău");
}

TEST_CASE("30 May 1990, from real data, is seldom red") {
    REQUIRE_SHARED_DATA();
    const test::TestServer server;
    const std::string id = server.post("/events", test::read_shared("cases/1990-05-30/event.json")).json()["id"];
    server.post("/events/" + id + "/observations", test::read_shared("cases/1990-05-30/stations.csv"));
    server.post("/events/" + id + "/observations?wait=true", test::read_shared("cases/1990-05-30/reports.csv"));
    CHECK(server.get("/latest/impact.json").json()["casualties"]["levels"][3]["probability"] <= 0.15);
}

TEST_CASE("an event says where it is by its county") {
    const test::TestServer server;
    CHECK_CONTAINS(server.post("/events?wait=true", test::event_json).json()["where"]["message_ro"].get<std::string>(),
                   "jud. Vrancea, ");
}

TEST_CASE("a county's table has its places, and no others") {
    const test::TestServer server;
    server.post("/events?wait=true", test::event_json);
    Json places = server.get(latest_of_quake + "places.json?county=OT").json()["places"];
    CHECK(places.size() > 100);
    CHECK(std::all_of(places.begin(), places.end(), [](const Json& place) { return place["county"] == "Olt"; }));
}

TEST_CASE("a county's bulletin has its verdict and its first places") {
    const test::TestServer server;
    server.post("/events?wait=true", test::event_json);
    const test::TemporaryFolder folder;
    const std::string pdf = folder.write("b.pdf", server.get(latest_of_quake + "bulletin.pdf?county=BZ").body);
    const std::string text = test::run({"pdftotext", pdf, "-"}).output;
    CHECK_CONTAINS(text, "Buzău: Avarii");
    CHECK_CONTAINS(text, "1. Buzău");
}

TEST_CASE("an unknown parameter or county on a product is refused") {
    const test::TestServer server;
    server.post("/events?wait=true", test::event_json);
    for (const auto* query : {"bulletin.pdf?county=XX", "bulletin.pdf?judet=BZ", "intensity.tif?county=BZ"}) {
        CHECK(server.get(latest_of_quake + query).status == 400);
    }
}

TEST_CASE("vshake region agrees with an independent join of the census, and its outlines reach the products") {
    REQUIRE_SHARED_DATA();
    std::map<std::string, std::string, std::less<>> expected;
    const std::string table = test::read_shared("data/region/expected-population.csv");
    for (const auto line : split(trimmed(table), '\n')) {
        expected[std::string(split(line, ',').front())] = trimmed(split(line, ',').back());
    }
    const test::TemporaryFolder folder;
    for (const auto* boundaries : {"ro_uat_2014.topojson", "ro_uat_2021.geojson"}) {
        REQUIRE(make_region(boundaries, folder / "places.geojson").exit_code == 0);
        const Json features = Json::parse(read_file(folder / "places.geojson"))["features"];
        const auto matches = std::count_if(features.begin(), features.end(), [&](const Json& feature) {
            const auto found = expected.find(feature["properties"]["siruta"].get<std::string>());
            return found != expected.end() && found->second == feature["properties"]["population"].dump();
        });
        MESSAGE(std::string(boundaries), ": ", matches, " of ", expected.size() - 1);
        CHECK(static_cast<double>(matches) >= 0.995 * static_cast<double>(expected.size() - 1));
    }
    const test::TestServer server(
        test::on_coarse_grid("[region]\nplaces_file = '" + folder / "places.geojson" + "'\n"));
    server.post("/events?wait=true", test::event_json);
    CHECK_CONTAINS(server.get(latest_of_quake + "places.csv?county=BZ").body, "Siriu,RO,Buzău");
    const std::string package = folder.write("map.gpkg", server.get(latest_of_quake + "map.gpkg").body);
    CHECK_CONTAINS(test::run({"ogrinfo", "-so", package, "communes"}).output, "Geometry: Multi Polygon");
    CHECK_CONTAINS(test::run({"ogrinfo", package, "layer_styles"}).output, "graduatedSymbol");
}

TEST_CASE("an operator can force in a station that the map rejected, and undo that") {
    const test::TestServer server;
    server.post("/events", test::event_json);
    std::string csv = "station,lon,lat,pga_cm_s2,pgv_cm_s\nODD,26.1,44.4,0.5,0.05\n";
    for (int i = 1; i <= 8; ++i) {
        csv += fmt::format("S{},{},44.45,120,14\n", i, 25.9 + 0.05 * i);
    }
    CHECK(server.post("/events/quake/observations?wait=true", csv).json()["latest_map"]["summary"]["stations_used"] ==
          8);
    const auto odd = [&] {
        return server.get(latest_of_quake + "stations.geojson").json()["features"][0]["properties"];
    };
    CHECK_CONTAINS(server.post("/events/quake/inclusions?wait=true", R"({"station": "ODD"})").body, "stations_forced");
    CHECK(odd()["used"] == true);
    server.call("DELETE", "/events/quake/inclusions/ODD?wait=true");
    CHECK(odd()["reason_code"] == "outlier");
}

TEST_CASE("the latest event stays the large one after a small one") {
    const test::TestServer server;
    CHECK(server.get("/latest").status == 404);
    post_large_then_small(server);
    CHECK(server.get("/latest").json()["id"] == "quake");
}

TEST_CASE("the latest event for a county is the one that shook it more") {
    const test::TestServer server;
    for (const auto& [id, lon, lat, magnitude, hours_ago] :
         {std::tuple{"gorj", 23.15, 45.11, 6.3, 120}, {"timis", 21.23, 45.75, 5.6, 1}}) {
        Json origin = Json::parse(test::event_json);
        origin.update({{"id", id},
                       {"lon", lon},
                       {"lat", lat},
                       {"depth_km", 10},
                       {"magnitude", magnitude},
                       {"time", format_time(now() - std::chrono::hours(hours_ago))}});
        server.post("/events?wait=true", origin.dump());
    }
    CHECK(server.get("/latest").json()["id"] == "gorj");
    CHECK(server.get("/latest/impact.json?county=TM").json()["event"]["id"] == "timis");
    CHECK(server.get("/latest/impact.json?county=GJ").json()["event"]["id"] == "gorj");
}

TEST_CASE("the events come as GeoJSON and Atom, filtered by intensity") {
    const test::TestServer server;
    post_large_then_small(server);
    CHECK(server.get("/events.geojson").json()["features"].size() == 2);
    CHECK(server.get("/events.geojson?min_intensity=6").json()["features"].size() == 1);
    const test::TemporaryFolder folder;
    const std::string atom = folder.write("events.atom", server.get("/events.atom?min_intensity=6").body);
    CHECK(trimmed(test::run({"xmllint", "--xpath", "count(//*[local-name()='entry'])", atom}).output) == "1");
}

TEST_CASE("a named site may embed the page") {
    const test::TestServer server(test::on_coarse_grid("[server]\nembed_in = ['https://isu.example.org']\n"));
    CHECK_CONTAINS(server.get_at_root("/").header("content-security-policy"),
                   "frame-ancestors https://isu.example.org");
}

TEST_CASE("GDAL reads a map's colours through WMTS") {
    const test::TestServer server;
    server.post("/events?wait=true", test::event_json);
    // Intensity VII to VIII is orange: full red, and no blue.
    const std::string layer = "WMTS:" + server.url() + "/api/v1" + latest_of_quake + "wmts.xml,layer=intensity";
    const auto pixel = test::run(
        {"gdallocationinfo", "--config", "GDAL_ENABLE_WMS_CACHE", "NO", "-valonly", "-wgs84", layer, "27.18", "45.7"});
    const auto bands = split(trimmed(pixel.output), '\n');
    REQUIRE_MESSAGE(bands.size() == 4, pixel.errors);
    CHECK(bands[0] == "255");
    CHECK(bands[2] == "0");
    CHECK(bands[3] == "255");
}

TEST_CASE("why an event has no map is also said in Romanian") {
    const test::TestServer server;
    server.post("/events", replaced(std::string(test::event_json), "26.6", "60"));
    CHECK_CONTAINS(server.settled("quake")["map_problem_details"]["message_ro"].get<std::string>(), "în afara hărții");
}

}  // namespace vshake
