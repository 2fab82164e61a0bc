// Events that turn out to be one earthquake, as clients and subscribers see them.

#include <csignal>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "tests/support/catalogues.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

/// A server with one webhook, and two agencies whose first solutions are too unlike to be joined.
struct TwinEvents {
    explicit TwinEvents(const std::string& more_toml = "")
        : server(test::on_coarse_grid("[intake]\npriority = ['a', 'b']\n" + test::webhook_toml("duty", subscriber) +
                                      more_toml)) {
        list("b1", 0, 7.2);
        list("a1", -6, 6.3);
    }

    Json list(const std::string& id, int seconds, double magnitude) const {
        const test::Listed listed{id, time + std::chrono::seconds(seconds), magnitude, {26.6, 45.7}, id.substr(0, 1)};
        return server.post("/events?wait=true", test::fdsn_text({listed})).json();
    }

    /// Every message so far, as "new b1". A last earthquake shows that no more are on their way.
    std::string messages() const {
        list("a9", -300, 7);
        std::vector<std::string> told;
        REQUIRE(test::eventually([&] {
            told.clear();
            for (const auto& request : subscriber.requests()) {
                const Json body = Json::parse(request.body);
                told.push_back(body["type"].get<std::string>() +
                               (body["event"].is_null() ? "" : ' ' + body["event"]["id"].get<std::string>()));
            }
            return std::erase(told, "new a9") > 0;
        }));
        return joined(told, ", ");
    }

    std::size_t station_count(const std::string& id) const {
        return server.get("/events/" + id + "/observations").json()["stations"].size();
    }

    UtcTime time = now();
    test::MockService subscriber;
    test::TestServer server;
};

}  // namespace

TEST_CASE("a superseded event keeps its versions, its id leads to the survivor, and nobody hears that it was false") {
    TwinEvents twins;
    const std::string first_map = twins.server.get("/events/a1/maps/1/intensity.tif").body;
    CHECK(twins.list("a1", 0, 7.2)["id"] == "b1");
    CHECK(twins.server.post("/events/a1/cancel").json()["changed"] == 0);
    CHECK(twins.server.post("/events/a1/restore").status == 409);
    CHECK(twins.server.post("/events/a1/maps/1/review").status == 409);
    CHECK(twins.messages() == "new b1, new a1, updated b1");
    CHECK(twins.server.post("/events/a1/observations?wait=true", test::stations_csv).json()["id"] == "b1");
    for (const bool restarts : {false, true}) {
        if (restarts) {
            twins.server.stop(SIGTERM);
            twins.server.start();
        }
        const Json superseded = twins.server.settled("a1");
        CHECK(superseded["status"] == "cancelled");
        CHECK(superseded["superseded_by"] == "b1");
        CHECK(twins.server.get("/events/b1").json()["superseded_by"].is_null());
        CHECK(twins.server.get("/events/a1/maps").json()["maps"].size() == 1);
        CHECK(twins.server.get("/events/a1/maps/1/intensity.tif").body == first_map);
        CHECK(twins.server.get("/events/a1/maps/latest/info.json").json()["event"]["id"] == "b1");
        CHECK(twins.station_count("a1") == 3);
    }
    CHECK(twins.server.get("/events.atom").body.find("ANULAT") == std::string::npos);
}

TEST_CASE("an operator merges twins instead of cancelling one, and can undo it") {
    const TwinEvents twins;
    const test::TestServer& server = twins.server;
    server.post("/events/b1/observations?wait=true", test::stations_csv);
    server.post("/events/b1/exclusions?wait=true", R"({"station": "IAS"})");
    const auto refusal = server.post("/events/b1/cancel");
    CHECK(refusal.status == 409);
    CHECK(refusal.json()["twin"] == "a1");
    CHECK(server.get("/events/b1/solutions").json()["twin"] == "a1");
    CHECK(server.post("/events/b1/merge", R"({"into": "b1"})").status == 400);
    CHECK(server.post("/events/b1/merge", R"({"into": "nothing"})").status == 404);

    const Json survivor = server.post("/events/b1/merge?wait=true", R"({"into": "a1"})").json();
    CHECK(survivor["id"] == "a1");
    CHECK(survivor["latest_map"]["summary"]["stations_used"] == 2);
    CHECK(server.post("/events/b1/merge", R"({"into": "a1"})").json()["changed"] == 0);
    CHECK(server.get("/events/a1/solutions").json()["merged"] == Json::array({"b1"}));

    const Json restored = server.post("/events/b1/restore?wait=true").json();
    CHECK(restored["status"] == "automatic");
    CHECK(restored["magnitude"] == 7.2);
    CHECK(twins.station_count("b1") == 3);
    CHECK(twins.station_count("a1") == 0);
    CHECK(twins.messages().find("cancelled") == std::string::npos);
}

TEST_CASE("a forced cancellation says that the twin stands, and has an alarm while its source does") {
    const test::MockService gateway;
    const TwinEvents twins(
        "[[sms]]\nname = 'phone'\nlanguage = 'en'\nto = ['+40700000001']\nbody = '{to} {text}'\nurl = '" +
        gateway.url() + "'\n");
    CHECK(twins.server.post("/events/a1/cancel?wait=true", R"({"force": true})").json()["status"] == "cancelled");
    REQUIRE(test::eventually([&] { return gateway.requests().size() == 3; }));
    CHECK_CONTAINS(gateway.requests().back().body, "STANDS");
    CHECK(gateway.requests().back().body.find("false") == std::string::npos);
    CHECK(test::eventually([&] { return twins.server.get("/status").json()["alarms"].size() == 1; }));
    twins.list("a1", -7, 6.4);
    CHECK(twins.messages() == "new b1, new a1, cancelled a1, alarm");
    twins.server.post("/events/a1/restore?wait=true");
    CHECK(test::eventually([&] { return twins.server.get("/status").json()["alarms"].empty(); }));
}

TEST_CASE("a cancellation reaches a subscriber under each id that it has heard of") {
    const TwinEvents twins;
    twins.list("a1", 0, 7.2);
    twins.server.post("/events/b1/cancel?wait=true");
    CHECK(twins.messages() == "new b1, new a1, updated b1, cancelled a1, cancelled b1");
}

TEST_CASE("a source that deletes its poor solution of a real earthquake calls nothing false") {
    const TwinEvents twins;
    const std::string entry =
        test::quakeml({"a1", twins.time - std::chrono::seconds(6), 6.3, {26.6, 45.7}, "a"}, now());
    twins.server.post("/events?wait=true", replaced(replaced(entry, "smi:test/event/", ""), "<origin ",
                                                    "<type>not existing</type><origin "));
    CHECK(twins.server.get("/events/a1").json()["superseded_by"] == "b1");
    CHECK(twins.messages() == "new b1, new a1, updated b1");
}

TEST_CASE("an agency's double entry gives one alert, and two once it moves one of them away") {
    const test::MockService subscriber;
    const test::TestServer server(test::on_coarse_grid(test::webhook_toml("duty", subscriber)));
    const std::string feed = read_file(test::source_path("tests/faults/agency-duplicate-alerts-twice/feed.txt"));
    CHECK(server.post("/events?wait=true", feed).json()["magnitude"] == 6.0);
    CHECK(server.get("/events").json()["total"] == 1);
    server.post("/events?wait=true", replaced(feed, "00:00:00.636", "00:00:40.636"));
    REQUIRE(test::eventually([&] { return subscriber.requests().size() >= 2; }));
    CHECK(Json::parse(subscriber.requests()[0].body)["event"]["id"] == "12");
    CHECK(Json::parse(subscriber.requests()[1].body)["event"]["id"] == "11");
}

TEST_CASE("observations that no map uses are listed, with their sender") {
    const test::TestServer server;
    const auto timed = [](const char* time) {
        return fmt::format("station,lon,lat,pga_cm_s2,time\nBUC,26.1,44.43,9,{}\n", time);
    };
    server.post("/events", test::event_json);
    server.post("/events/quake/observations", test::stations_csv);
    server.post("/observations", timed("2026-01-01T00:00:45Z"));
    server.post("/observations", timed("2026-01-02T00:00:00Z"));
    for (const auto& [query, state] : {std::pair{"", "waiting"}, {"?event=quake", "replaced"}}) {
        const Json list = server.call("GET", std::string("/observations") + query).json();
        CHECK(list["total"] == 1);
        CHECK(list["observations"][0]["state"] == state);
        CHECK(list["observations"][0]["station"]["pga_cm_s2"] == 9);
    }
    CHECK(server.get("/observations").status == 401);
}

}  // namespace vshake
