// Feeds and folders that once made an earthquake vanish.

#include <set>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "tests/support/catalogues.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

std::string fault_file(const std::string& name) {
    return read_file(test::source_path("tests/faults/" + name), 1 << 20);
}

std::multiset<double> live_magnitudes(const test::TestServer& server) {
    std::multiset<double> magnitudes;
    const Json list = server.get("/events").json();
    for (const auto& event : list["events"]) {
        if (event["status"] != "cancelled") {
            magnitudes.insert(event["magnitude"].get<double>());
        }
    }
    return magnitudes;
}

bool comes_to_hold(const test::TestServer& server, const std::multiset<double>& magnitudes) {
    return test::eventually([&] { return live_magnitudes(server) == magnitudes; }, std::chrono::seconds(30));
}

std::size_t station_count(const test::TestServer& server, const std::string& id) {
    return server.get("/events/" + id + "/observations").json()["stations"].size();
}

std::string quakeml_feed_toml(const test::MockService& service, const std::string& query = "") {
    return replaced(replaced(test::feed_toml("seiscomp", service), "'text'", "'xml'"), "/query", "/query" + query);
}

std::string typed(const std::string& quakeml, const std::string& type) {
    return replaced(quakeml, "</event>", "<type>" + type + "</type></event>");
}

}  // namespace

TEST_CASE("event numbers that start again each day do not hide or revise another earthquake") {
    const test::MockService agency({200, fault_file("infp-id-reused/both.txt")});
    const test::TestServer fed(test::on_coarse_grid(test::feed_toml("infp", agency)));
    CHECK(comes_to_hold(fed, {3.6, 7.2}));

    const test::TestServer posted;
    CHECK(posted.post("/events", fault_file("infp-id-reused/day1.txt")).status == 201);
    CHECK(posted.post("/events", fault_file("infp-id-reused/day2.txt")).status == 201);
    CHECK(live_magnitudes(posted) == std::multiset{1.4, 6.4});
    CHECK(posted.get("/events/00000012").json()["magnitude"] == 6.4);
}

TEST_CASE("an aftershock twelve seconds later, from the same source, is an event of its own") {
    const test::TemporaryFolder watched;
    const test::TestServer server(test::on_coarse_grid("[watch]\nquiet_ms = 20\nfolder = '" + watched / "" + "'\n"));
    watched.write("main/current/event.xml", fault_file("doublet-overwrites/main/current/event.xml"));
    REQUIRE(comes_to_hold(server, {5.7}));
    watched.write("after/current/event.xml", fault_file("doublet-overwrites/after/current/event.xml"));
    CHECK(comes_to_hold(server, {4.0, 5.7}));
}

TEST_CASE("a SeisComP operator's corrections are followed") {
    const UtcTime time = now() - std::chrono::minutes(10);
    const std::string first = test::quakeml({"ro1", time, 7.2}, time + std::chrono::minutes(1));
    test::MockService service({200, first});
    const test::TestServer server(test::on_coarse_grid(quakeml_feed_toml(service, "?minmagnitude=3")));
    REQUIRE(comes_to_hold(server, {7.2}));
    CHECK_CONTAINS(service.requests().front().target, "includeallmagnitudes=true");

    service.answer_with({200, test::quakeml({"ro1", time, 5.2}, time + std::chrono::minutes(2))});
    REQUIRE(comes_to_hold(server, {5.2}));
    service.answer_with({200, first});
    REQUIRE(comes_to_hold(server, {7.2}));

    const std::string rejected = replaced(first, "</origin>", "<evaluationStatus>rejected</evaluationStatus></origin>");
    for (const auto& withdrawal : {typed(first, "not existing"), rejected, typed(first, "other event")}) {
        CAPTURE(withdrawal);
        service.answer_with({200, withdrawal});
        CHECK(comes_to_hold(server, {}));
        service.answer_with({200, first});
        REQUIRE(comes_to_hold(server, {7.2}));
    }

    service.answer_with([](const test::ReceivedRequest& request) {
        const auto has = [&](const char* word) { return request.target.find(word) != std::string::npos; };
        return test::MockReply{has("eventid") && has("minmagnitude") ? 400 : 204};
    });
    CHECK(comes_to_hold(server, {}));
}

TEST_CASE("only a type that says it is no earthquake keeps an event out, and a large one then raises an alarm") {
    const UtcTime time = now() - std::chrono::minutes(10);
    test::MockService service({200, typed(test::quakeml({"ro1", time, 5.5}, time), "quarry blast")});
    const test::MockService subscriber;
    const test::TestServer server(
        test::on_coarse_grid(quakeml_feed_toml(service) + test::webhook_toml("duty", subscriber, "alarms = true")));
    Json status;
    REQUIRE(test::eventually([&] { return !(status = server.get("/status").json())["alarms"].empty(); }));
    CHECK(status["passed_over"][0]["reason"]["code"] == "not_an_earthquake");
    CHECK(status["passed_over"][0]["source"] == "seiscomp");
    CHECK_CONTAINS(server.get_at_root("/metrics").body, "vshake_alarms 1");
    REQUIRE(test::eventually([&] { return !subscriber.requests().empty(); }));
    service.wait_for_more(3);
    CHECK(subscriber.requests().size() == 1);
    CHECK(Json::parse(subscriber.requests()[0].body)["type"] == "alarm");

    service.answer_with({200, typed(test::quakeml({"ro1", time, 5.5}, time), "a type of next year")});
    CHECK(comes_to_hold(server, {5.5}));
    CHECK(test::eventually([&] { return server.get("/status").json()["alarms"].empty(); }));
}

TEST_CASE("a small earthquake that is passed over is listed with the reason, and raises no alarm") {
    const test::MockService service({200, test::fdsn_text({{"tiny", now() - std::chrono::minutes(5), 1.2}})});
    const test::TestServer server(
        test::on_coarse_grid("[intake]\nmin_magnitude = 3\n" + test::feed_toml("a", service)));
    Json status;
    REQUIRE(test::eventually([&] { return (status = server.get("/status").json())["passed_over_count"] == 1; }));
    CHECK(status["passed_over"][0]["reason"]["code"] == "below_min_magnitude");
    CHECK(status["alarms"].empty());
}

TEST_CASE("a watched folder whose large earthquake cannot be read raises an alarm") {
    const test::TemporaryFolder watched;
    const test::TestServer server(test::on_coarse_grid("[watch]\nquiet_ms = 20\nfolder = '" + watched / "" + "'\n"));
    watched.write("main/event.xml",
                  replaced(fault_file("doublet-overwrites/main/current/event.xml"), "depth=\"14\"", "depth=\"deep\""));
    Json status;
    REQUIRE(test::eventually([&] { return !(status = server.get("/status").json())["alarms"].empty(); }));
    CHECK(status["passed_over"][0]["reason"]["code"] == "unreadable_input");
    CHECK(status.dump().find(watched.path().string()) == std::string::npos);
    CHECK_CONTAINS(status["alarms"].dump(), "it cannot be read: no origin: main/event.xml: depth");
}

TEST_CASE("a large earthquake raises an alarm even if its file is refused whole, or cut short") {
    const std::string json(test::event_json);
    const std::string xml = test::quakeml({"ro1", now(), 7.2}, now());
    for (const auto& [name, text] :
         {std::pair<std::string, std::string>{"a/event.json", replaced(json, "110", "110000")},
          {"loose.json", json.substr(0, json.find("7.2") + 4)},
          {"b/event.xml", R"(<earthquake id="b" mag="7.2" lat="45)"},
          {"c/event.xml", xml.substr(0, xml.rfind("</event>"))}}) {
        const test::TemporaryFolder watched;
        const std::string file = watched.write(name, text);
        CAPTURE(file);
        const test::TestServer server(
            test::on_coarse_grid("[watch]\nquiet_ms = 20\nfolder = '" + watched / "" + "'\n"));
        Json status;
        REQUIRE(test::eventually([&] { return !(status = server.get("/status").json())["alarms"].empty(); }));
        CHECK(status["passed_over"][0]["magnitude"] == 7.2);
    }
}

TEST_CASE("a large earthquake with its longitude and latitude swapped raises an alarm, and a distant one does not") {
    const test::MockService service(
        {200, test::fdsn_text({{"swapped", now(), 7.2, {45.7, 26.6}}, {"japan", now(), 7.5, {142, 38}}})});
    const test::TestServer server(test::on_coarse_grid(test::feed_toml("a", service)));
    Json status;
    REQUIRE(test::eventually([&] { return (status = server.get("/status").json())["passed_over_count"] == 2; }));
    REQUIRE(status["alarms"].size() == 1);
    CHECK_CONTAINS(status["alarms"].dump(), "look swapped");
    Json posted = Json::parse(test::event_json);
    posted.update({{"lon", 45.7}, {"lat", 26.6}});
    CHECK_CONTAINS(server.post("/events", posted.dump()).json()["warnings"].dump(), "look swapped");
}

TEST_CASE("a revision that costs a large earthquake its map raises an alarm, until it is mended") {
    const UtcTime time = now();
    test::MockService service({200, test::fdsn_text({{"ro1", time, 4.0}})});
    const test::TestServer server(test::on_coarse_grid(test::feed_toml("a", service)));
    server.settled("ro1");
    service.answer_with({200, test::fdsn_text({{"ro1", time, 7.2, {45.7, 26.6}}})});
    Json status;
    REQUIRE(test::eventually([&] { return !(status = server.get("/status").json())["alarms"].empty(); }));
    CHECK_CONTAINS(status["alarms"].dump(), "magnitude 7.2 (ro1) has no map: its longitude and latitude look swapped");
    service.answer_with({200, test::fdsn_text({{"ro1", time, 7.2}})});
    CHECK(test::eventually([&] { return server.get("/status").json()["alarms"].empty(); }));
}

TEST_CASE("a posted earthquake that cannot be mapped raises an alarm, unless it is truly far away") {
    const test::TestServer server;
    Json origin = Json::parse(test::event_json);
    origin.update({{"id", "japan"}, {"time", format_time(now())}, {"lon", 142}, {"lat", 38}});
    server.post("/events?wait=true", origin.dump());
    origin.update({{"id", "swapped"}, {"lon", 45.7}, {"lat", 26.6}});
    server.post("/events?wait=true", origin.dump());
    Json status;
    REQUIRE(test::eventually(
        [&] { return (status = server.get("/status").json()).dump().find("(swapped)") != std::string::npos; }));
    CHECK(status["alarms"].size() == 1);
}

TEST_CASE("empty replies with status 200 cancel nothing") {
    test::MockService service({200, test::fdsn_text({{"ro1", now()}})});
    const test::TestServer server(test::on_coarse_grid(test::feed_toml("a", service)));
    server.settled("ro1");
    service.answer_with({200, ""});
    REQUIRE(test::eventually([&] {
        return std::ranges::any_of(service.requests(), [](const test::ReceivedRequest& request) {
            return request.target.find("eventid=") != std::string::npos;
        });
    }));
    service.wait_for_more(3);
    CHECK(server.settled("ro1")["status"] == "automatic");
}

TEST_CASE("peaks that are fetched under a reused id go to the earthquake whose they are") {
    const UtcTime time = now();
    const UtcTime earlier = time - std::chrono::hours(2);
    const auto peaks_at = [](UtcTime when, double pga) {
        return test::MockReply{
            200, fmt::format("station,lon,lat,pga_cm_s2,time\nAAA,26.1,44.4,{},{}\n", pga, format_time(when))};
    };
    for (const std::string id_from : {"", "id_from = 'a'\n"}) {
        test::MockService service({200, test::fdsn_text({{"ro1", earlier, 4.0}})});
        test::MockService peaks(peaks_at(earlier, 1.5));
        const test::TestServer server(
            test::on_coarse_grid(test::feed_toml("a", service) +
                                 "[[peaks]]\nname = 'rrsm'\nfirst_interval_s = 0.05\nlongest_interval_s = 0.05\n" +
                                 id_from + "url = '" + peaks.url() + "/{id}'\n"));
        const auto pga_in = [&](const std::string& id) {
            return server.get("/events/" + id + "/observations").json()["stations"][0]["pga_cm_s2"];
        };
        REQUIRE(test::eventually([&] { return pga_in("ro1") == 1.5; }));

        // The peaks come before the feed lists their earthquake.
        peaks.answer_with(peaks_at(time, 200));
        REQUIRE(test::eventually(
            [&] { return server.get("/status").body.find("peaks_of_another_time") != std::string::npos; }));
        service.answer_with({200, test::fdsn_text({{"ro1", time, 7.2}})});
        REQUIRE(test::eventually([&] { return pga_in("ro1-2") == 200; }));
        CHECK(peaks.requests().back().target == "/ro1");

        // With no date, they can only be the later earthquake's.
        peaks.answer_with({200, "station,lon,lat,pga_cm_s2\nAAA,26.1,44.4,210\n"});
        REQUIRE(test::eventually([&] { return pga_in("ro1-2") == 210; }));
        peaks.wait_for_more(3);
        CHECK(pga_in("ro1") == 1.5);
    }
}

TEST_CASE("a folder's peaks follow its origin, once that turns out to be a foreshock's") {
    const UtcTime time = now();
    const test::Listed main_shock{"main", time, 7.2};
    const test::Listed foreshock{"fore", time - std::chrono::seconds(4), 5.5};
    test::MockService service({200, test::fdsn_text({main_shock})});
    const test::TemporaryFolder watched;
    const test::TestServer server(test::on_coarse_grid("[watch]\nquiet_ms = 20\nfolder = '" + watched / "" + "'\n" +
                                                       test::feed_toml("a", service)));
    server.settled("main");
    watched.write("sc/origin.txt", test::fdsn_text({{"sc", foreshock.time, 5.5}}));
    watched.write("sc/peaks.csv", test::stations_csv);
    REQUIRE(test::eventually([&] { return station_count(server, "main") == 3; }));
    service.answer_with({200, test::fdsn_text({main_shock, foreshock})});
    CHECK(test::eventually([&] { return station_count(server, "main") == 0 && station_count(server, "fore") == 3; }));
}

TEST_CASE("fetched peaks follow the solution that they were asked by") {
    const UtcTime time = now();
    const test::Listed foreshock{"fore", time - std::chrono::seconds(4), 4.2};
    test::MockService first({200, test::fdsn_text({foreshock})});
    test::MockService second({204, ""});
    const test::MockService peaks({200, std::string(test::stations_csv)});
    const test::TestServer server(test::on_coarse_grid(test::feed_toml("a", first) + test::feed_toml("b", second) +
                                                       "[[peaks]]\nname = 'rrsm'\nid_from = 'b'\nurl = '" +
                                                       peaks.url() + "/{id}'\n"));
    server.settled("fore");
    second.answer_with({200, test::fdsn_text({{"b1", time, 7.2}})});
    REQUIRE(test::eventually([&] { return station_count(server, "fore") == 3; }));
    first.answer_with({200, test::fdsn_text({foreshock, {"main", time, 7.2}})});
    CHECK(test::eventually([&] { return station_count(server, "fore") == 0 && station_count(server, "main") == 3; }));
}

TEST_CASE("a far larger magnitude from a lesser source raises an alarm, until the two agree") {
    const UtcTime time = now();
    test::MockService preferred({200, test::fdsn_text({{"one", time, 4.4}})});
    const test::MockService lesser({200, test::fdsn_text({{"two", time, 7.3, {26.6, 45.7}, "EMSC"}})});
    const test::TestServer server(test::on_coarse_grid("[intake]\npriority = ['a']\n" +
                                                       test::feed_toml("a", preferred) + test::feed_toml("b", lesser)));
    CHECK(test::eventually(
        [&] { return server.get("/status").body.find("b gives magnitude 7.3") != std::string::npos; }));
    preferred.answer_with({200, test::fdsn_text({{"one", time, 7.1}})});
    CHECK(test::eventually([&] { return server.get("/status").json()["alarms"].empty(); }));
}

TEST_CASE("a small aftershock takes no timed peak from its main shock's strong shaking") {
    const test::TestServer server;
    Json origin = Json::parse(test::event_json);
    server.post("/events", origin.dump());
    // Its S wave is due at 28 s, and the aftershock's at 48 s.
    server.post("/observations", "station,lon,lat,pga_cm_s2,time\nAAA,26.6,45.7,200,2026-01-01T00:00:44Z\n");
    origin.update({{"id", "after"}, {"magnitude", 3.6}, {"time", "2026-01-01T00:00:20Z"}});
    server.post("/events", origin.dump());
    CHECK(station_count(server, "quake") == 1);
    CHECK(station_count(server, "after") == 0);
}

TEST_CASE("an earthquake dated in the future is mapped, and raises an alarm until its time is mended") {
    const UtcTime time = now();
    test::MockService service({200, test::fdsn_text({{"ro1", time + std::chrono::hours(2)}})});
    const test::TestServer server(test::on_coarse_grid(test::feed_toml("a", service)));
    CHECK(server.settled("ro1")["map_state"] == "published");
    REQUIRE(test::eventually([&] { return server.get("/status").body.find("origin_in_future") != std::string::npos; }));
    service.answer_with({200, test::fdsn_text({{"ro1", time}})});
    CHECK(test::eventually([&] { return server.get("/status").json()["alarms"].empty(); }));
    CHECK(server.get("/events").json()["total"] == 1);
}

TEST_CASE("a feed's deletion does not cancel an earthquake that was reviewed, whatever input has come since") {
    test::MockService service({200, test::fdsn_text({{"ro1", now()}})});
    const test::TestServer server(test::on_coarse_grid(test::feed_toml("a", service)));
    server.settled("ro1");
    REQUIRE(server.post("/events/ro1/maps/1/review?wait=true").status == 200);
    server.post("/events/ro1/observations?wait=true", "place,lon,lat,intensity\nBuzău,26.82,45.15,7\n");
    service.answer_with({204, ""});
    REQUIRE(test::eventually([&] { return server.get("/events/ro1/solutions").json()["solutions"][0]["withdrawn"]; }));
    CHECK(server.settled("ro1")["status"] == "automatic");
}

}  // namespace vshake
