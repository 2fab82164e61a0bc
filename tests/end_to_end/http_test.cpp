#include <csignal>
#include <future>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/postgres_server.hpp"
#include "tests/support/socket.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

const std::string zones_path = "/events/quake/maps/1/zones.geojson";

}  // namespace

TEST_CASE("writes need the token, and reads do not") {
    const test::TestServer server;
    const std::string events = server.url() + "/api/v1/events";
    const auto missing = test::http_request("POST", events, test::event_json);
    CHECK(missing.status == 401);
    CHECK(missing.header("www-authenticate") == "Bearer");
    CHECK(test::http_request("POST", events, test::event_json, {"Authorization: Bearer token-for-test"}).status == 401);
    CHECK(test::http_request("POST", events, test::event_json, {"Authorization: Bearer "}).status == 401);
    CHECK(server.get("/events").json()["total"] == 0);
    for (const char* path : {"/healthz", "/readyz", "/openapi.json"}) {
        CHECK(test::eventually([&] { return server.get_at_root(path).status == 200; }));
    }
}

TEST_CASE("with no token given, the first start makes one that only its owner can read") {
    const test::TemporaryFolder folder;
    test::Process server({test::program_path(), "serve", "--listen", "127.0.0.1:0", "--data-dir", folder / "data"},
                         {"VSHAKE_TOKEN="});
    const std::string url = test::wait_for_url(server);
    const std::string token(trimmed(read_file(folder / "data/token")));
    CHECK(std::filesystem::status(folder / "data/token").permissions() == std::filesystem::perms(0600));
    CHECK(test::http_request("POST", url + "/api/v1/events", test::event_json, {"Authorization: Bearer " + token})
              .status == 201);
    CHECK(server.stop(SIGTERM) == 0);
    CHECK((server.output() + server.errors() + read_file(folder / "data/vshake.db")).find(token) == std::string::npos);
}

TEST_CASE("while events are posted and mapped, every answer about them agrees with itself") {
    const test::TestServer server;
    constexpr int events = 40;
    // Each event gets one map, so it is pending exactly until it has one.
    const auto is_whole = [](const Json& event) {
        return (event["map_state"] == "pending") == event["latest_map"].is_null();
    };
    auto posting = std::async(std::launch::async, [&] {
        Json origin = Json::parse(test::event_json);
        for (int i = 0; i < events; ++i) {
            origin.update({{"id", "quake-" + std::to_string(i)}, {"time", format_time(now() - std::chrono::hours(i))}});
            CHECK(is_whole(server.post("/events", origin.dump()).json()));
        }
    });
    for (bool is_done = false; !is_done;) {
        const bool are_posted = posting.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
        const Json list = server.get("/events").json();
        REQUIRE(list["events"].size() == list["total"]);
        REQUIRE(std::ranges::all_of(list["events"], is_whole));
        is_done = are_posted && std::ranges::none_of(list["events"],
                                                     [](const Json& event) { return event["map_state"] == "pending"; });
    }
    posting.get();
    CHECK(server.get("/events").json()["total"] == events);
}

TEST_CASE("bad requests get a problem document with the field and the cause") {
    const test::TestServer server(std::string(test::coarse_grid_toml) + "[server]\nmax_body_mb = 1\n");
    server.post("/events?wait=true", test::event_json);
    const auto check = [](const test::Reply& reply, int status, const std::string& detail) {
        CHECK(reply.status == status);
        CHECK(reply.header("content-type") == "application/problem+json");
        CHECK_CONTAINS(reply.json()["detail"].get<std::string>(), detail);
    };
    check(server.post("/events", "{\"id\": "), 400, "malformed");
    check(server.post("/events", replaced(std::string(test::event_json), "45.7", "95")), 400, "lat: is 95");
    check(server.post("/events", test::stations_csv), 400, "not an event");
    check(server.post("/events", std::string(2 << 20, ' ')), 413, "limit of 1048576 bytes");
    check(server.post("/events?wait=maybe", test::event_json), 400, "wait: ");
    check(server.post("/events/quake/observations", "station,lon,lat,pga_cm_s2\nA,26,45,0\n"), 422,
          "row 2 (A): pga_cm_s2: is 0");
    check(server.post("/events/other/observations", test::stations_csv), 404, "no event \"other\"");
    check(server.get("/events?limit=0"), 400, "limit: is 0");
    check(server.get("/events?minmag=5"), 400, "minmag: is not a parameter");
    check(server.get("/events/quake/maps/2/info.json"), 404, "1 to 1");
    check(server.get("/events/quake/maps/1/..%2F..%2F..%2Fvshake.db"), 404, "product: ");
    check(server.get("/events/..%2F../maps/1/info.json"), 404, "no map");
    check(server.get("/events/quake/maps/1/point?lon=26"), 400, "lat: is missing");
    check(server.get("/events/quake/maps/1/point?lon=2&lat=45"), 400, "lon: is 2");
    check(server.call("DELETE", "/events"), 405, "GET, POST");
    check(server.get("/nothing"), 404, "no such route");
}

TEST_CASE("a bad row is refused by its number and field, and the others are kept") {
    const test::TestServer server;
    server.post("/events", test::event_json);
    const Json partly =
        server.post("/events/quake/observations", std::string(test::stations_csv) + "BAD,x,26,45,-1,1\n").json();
    CHECK(partly["accepted"] == 3);
    CHECK(partly["refused"][0]["row"] == 5);
    CHECK(partly["refused"][0]["field"] == "pga_cm_s2");
}

TEST_CASE("a numbered product may be cached for ever, and the latest only with its validator") {
    const test::TestServer server;
    server.post("/events?wait=true", test::event_json);
    const auto whole = server.get(zones_path);
    CHECK(whole.header("content-type") == "application/geo+json");
    CHECK_CONTAINS(whole.header("cache-control"), "immutable");
    CHECK(server.get("/events/quake/maps/latest/zones.geojson").header("cache-control") == "no-cache");
    CHECK(server.get(zones_path, {"If-None-Match: " + whole.header("etag")}).status == 304);
}

TEST_CASE("a product is compressed for those who accept that, under another validator") {
    const test::TestServer server;
    server.post("/events?wait=true", test::event_json);
    const auto whole = server.get(zones_path);
    const auto packed = server.get(zones_path, {"Accept-Encoding: br, gzip"});
    CHECK(packed.header("content-encoding") == "gzip");
    CHECK(packed.header("etag") != whole.header("etag"));
    CHECK(test::run({"gzip", "-dc", server.folder().write("zones.gz", packed.body)}).output == whole.body);
    CHECK(server.get(zones_path, {"Accept-Encoding: gzip;q=0"}).body == whole.body);
    CHECK(server.get("/events", {"Accept-Encoding: gzip"}).header("content-encoding") == "gzip");
}

TEST_CASE("a product is served in ranges, and its length by HEAD") {
    const test::TestServer server;
    server.post("/events?wait=true", test::event_json);
    const auto whole = server.get(zones_path);
    const auto part = server.get(zones_path, {"Range: bytes=10-19", "Accept-Encoding: gzip"});
    CHECK(part.status == 206);
    CHECK(part.body == whole.body.substr(10, 10));
    CHECK(part.header("content-range") == "bytes 10-19/" + std::to_string(whole.body.size()));
    CHECK(server.get(zones_path, {"Range: bytes=-5"}).body == whole.body.substr(whole.body.size() - 5));
    CHECK(server.get(zones_path, {"Range: bytes=5-18446744073709551615"}).body == whole.body.substr(5));
    CHECK(server.get(zones_path, {"Range: bytes=99999999-"}).status == 416);
    CHECK(server.get(zones_path, {"Range: bytes=0-1", "If-Range: \"stale\""}).body == whole.body);

    const auto head = server.call("HEAD", zones_path);
    CHECK(head.header("content-length") == std::to_string(whole.body.size()));
}

TEST_CASE("pages of other sites may read, and not write") {
    const test::TestServer server;
    server.post("/events?wait=true", test::event_json);
    CHECK(server.get(zones_path).header("access-control-allow-origin") == "*");
    CHECK(server.call("OPTIONS", zones_path).header("access-control-allow-methods") == "GET, HEAD");
    CHECK(server.post("/events", test::event_json).header("access-control-allow-origin").empty());
}

TEST_CASE("events are filtered and paged, newest first") {
    const test::TestServer server;
    for (int day = 1; day <= 5; ++day) {
        Json event = Json::parse(test::event_json);
        event.update({{"id", "day" + std::to_string(day)},
                      {"time", "2026-01-0" + std::to_string(day) + "T12:00:00Z"},
                      {"magnitude", 2 + day}});
        server.post("/events", event.dump());
    }
    const auto ids = [&](const std::string& query) {
        std::string text;
        const Json page = server.get("/events?" + query).json();
        for (const auto& event : page.at("events")) {
            text += event["id"].get<std::string>() + ' ';
        }
        return text + "of " + page["total"].dump();
    };
    CHECK(ids("limit=2&offset=1") == "day4 day3 of 5");
    CHECK(ids("min_magnitude=4&max_magnitude=5") == "day3 day2 of 2");
    CHECK(ids("start=2026-01-04&end=2026-01-05T13:00:00%2B03:00") == "day4 of 1");
    CHECK(ids("kind=exercise") == "of 0");
}

TEST_CASE("one connection carries pipelined and chunked requests, and garbage is refused") {
    const test::TestServer server;
    test::Socket socket(server.port());
    socket.send(
        "POST /api/v1/events HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer token-for-tests\r\nExpect: 100-continue\r\n"
        "Transfer-Encoding: chunked\r\n\r\n");
    CHECK(socket.read_until("\r\n\r\n") == "HTTP/1.1 100 Continue\r\n\r\n");
    std::string body(test::event_json);
    body.resize(0x200, ' ');
    socket.send("200\r\n" + body +
                "\r\n0\r\n\r\nGET http://x/healthz HTTP/1.1\r\nHost: x\r\n\r\nnot http at all\r\n\r\n");
    CHECK_CONTAINS(socket.read_until("}\n"), "HTTP/1.1 201");
    CHECK_CONTAINS(socket.read_until("}\n"), "HTTP/1.1 200");
    CHECK_CONTAINS(socket.read_to_end(), "HTTP/1.1 400");
}

TEST_CASE("the stream tells of each event and map, and resumes after an id") {
    test::TestServer server;
    const auto open_stream = [&](const std::string& headers) {
        auto socket = std::make_unique<test::Socket>(server.port());
        socket->send("GET /api/v1/stream HTTP/1.1\r\nHost: x\r\n" + headers + "\r\n");
        CHECK_CONTAINS(socket->read_until("\r\n\r\n"), "text/event-stream");
        return socket;
    };
    const auto live = open_stream("");
    live->read_until("event: status");
    server.post("/events?wait=true", test::event_json);
    CHECK_CONTAINS(live->read_until("event: map\n"), "id: 1\nevent: event\n");
    CHECK(Json::parse(live->read_until("\n").substr(6))["latest_map"]["version"] == 1);

    CHECK(server.stop(SIGTERM) == 0);
    server.start();
    const std::string replay = open_stream("Last-Event-ID: 1\r\n")->read_until("event: status");
    CHECK_CONTAINS(replay, "id: 2\nevent: map\n");
    CHECK(replay.find("id: 1\n") == std::string::npos);
    CHECK_CONTAINS(open_stream("Last-Event-ID: 77\r\n")->read_until("event: status"), "event: reset");
    if (test::store_url_for(server.folder()).empty()) {
        test::edit_database(server, "DELETE FROM notices WHERE id = 2");  // as a held copy may lack it
        const auto behind = open_stream("Last-Event-ID: 1\r\n");
        CHECK_CONTAINS(behind->read_until("event: status"), "event: reset");
        server.post("/events/quake/observations", test::stations_csv);
        CHECK_CONTAINS(behind->read_until("event: map"), "event: reset");
    }
}

}  // namespace vshake
