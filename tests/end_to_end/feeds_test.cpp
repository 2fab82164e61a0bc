#include <openssl/hmac.h>

#include <csignal>

#include "core/base/text.hpp"
#include "tests/support/catalogues.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

using namespace std::chrono_literals;

std::string signature_of(const std::string& body) {
    std::array<unsigned char, 32> digest{};
    HMAC(EVP_sha256(), test::webhook_secret.data(), static_cast<int>(test::webhook_secret.size()),
         reinterpret_cast<const unsigned char*>(body.data()), body.size(), digest.data(), nullptr);
    std::string hex;
    for (const auto byte : digest) {
        hex += fmt::format("{:02x}", byte);
    }
    return hex;
}

/// Waits for the subscriber's message of this number, from 1, and checks its signature.
Json message(const test::MockService& subscriber, std::size_t number) {
    REQUIRE(test::eventually([&] { return subscriber.requests().size() >= number; }));
    const auto request = subscriber.requests()[number - 1];
    CHECK_CONTAINS(request.head, "X-Vshake-Signature: sha256=" + signature_of(request.body));
    return Json::parse(request.body);
}

bool is_feed_stalled(const test::TestServer& server, const std::string& name) {
    const Json feeds = server.get("/status").json()["feeds"];
    return std::any_of(feeds.begin(), feeds.end(),
                       [&](const Json& feed) { return feed["name"] == name && feed["stalled"] == true; });
}

}  // namespace

TEST_CASE("with no call from anyone: a first map, a revised origin, late stations, an outage and a deletion") {
    test::MockService agency({204, ""});
    test::MockService peaks({404, ""});
    const test::MockService subscriber;
    const test::MockService dead_subscriber({0, ""});
    test::TestServer server(test::on_coarse_grid(
        test::feed_toml("niep", agency) + test::webhook_toml("dead", dead_subscriber, "timeout_s = 600") +
        test::webhook_toml("dispatch", subscriber) +
        "[[peaks]]\nname = 'rrsm'\nid_from = 'niep'\nfirst_interval_s = 0.05\nlongest_interval_s = 0.2\nurl = '" +
        peaks.url() + "/shakemap?eventid={id}'\n"));
    agency.wait_for_more(2);
    CHECK_CONTAINS(agency.requests().front().target, "/fdsnws/event/1/query?starttime=");
    CHECK(server.get("/events").json()["total"] == 0);

    test::Listed quake{"ro2026abc", now() - 1min, 6.6};
    const test::Listed too_small{"ro2026abd", now() - 30min, 2.1};
    const test::Listed too_far{"gr2026", now() - 20min, 6.5, {25, 35}};
    agency.answer_with({200, test::fdsn_text({quake, too_small, too_far})});
    CHECK(message(subscriber, 1)["type"] == "new");
    CHECK(message(subscriber, 1)["event"]["latest_map"]["version"] == 1);
    CHECK(server.get("/events").json()["total"] == 1);

    quake.magnitude = 7.2;
    agency.answer_with({200, test::fdsn_text({quake})});
    CHECK(message(subscriber, 2)["type"] == "updated");
    CHECK(message(subscriber, 2)["event"]["magnitude"] == 7.2);

    peaks.answer_with({200, std::string(test::stations_csv)});
    CHECK(message(subscriber, 3)["event"]["latest_map"]["summary"]["stations_used"] == 3);
    CHECK(peaks.requests().back().target == "/shakemap?eventid=ro2026abc");

    // Neither errors, silence nor a maintenance page count as a deletion.
    for (const test::MockReply& failure :
         {test::MockReply{503, "down"}, test::MockReply{0, ""}, test::MockReply{200, "<html>Back soon</html>"}}) {
        agency.answer_with(failure);
        agency.wait_for_more(3);
    }
    CHECK(is_feed_stalled(server, "niep"));
    const test::Listed aftershock{"ro2026abe", quake.time + 40s, 3.6};
    agency.answer_with({200, test::fdsn_text({aftershock, quake})});
    CHECK(server.settled("ro2026abe")["magnitude"] == 3.6);
    CHECK(test::eventually([&] { return !is_feed_stalled(server, "niep"); }));
    CHECK(server.settled("ro2026abc")["latest_map"]["version"] == 3);

    agency.answer_with([&](const test::ReceivedRequest& request) {
        return request.target.find("eventid=") == std::string::npos
                   ? test::MockReply{200, test::fdsn_text({aftershock})}
                   : test::MockReply{204, ""};
    });
    const auto is_cancellation = [](const test::ReceivedRequest& request) {
        return Json::parse(request.body)["type"] == "cancelled";
    };
    REQUIRE(test::eventually([&] { return std::ranges::any_of(subscriber.requests(), is_cancellation); }));
    CHECK(server.get("/events/ro2026abc/maps/latest/info.json").json()["warnings"][0]["code"] == "cancelled");
    CHECK(server.get("/events/ro2026abe").json()["status"] == "automatic");
    CHECK(dead_subscriber.requests().size() == 1);
    CHECK(server.stop(SIGTERM) == 0);
}

TEST_CASE("an event that is missing from the list but known by its id is not cancelled") {
    const test::Listed quake{"ro1", now() - 1min};
    test::MockService agency({200, test::fdsn_text({quake})});
    const test::TestServer server(test::on_coarse_grid(test::feed_toml("niep", agency)));
    server.settled("ro1");
    agency.answer_with([&](const test::ReceivedRequest& request) {
        return request.target.find("eventid=ro1") == std::string::npos ? test::MockReply{204, ""}
                                                                       : test::MockReply{200, test::fdsn_text({quake})};
    });
    agency.wait_for_more(8);
    CHECK(server.settled("ro1")["status"] == "automatic");
}

TEST_CASE("a feed does not revive an event that an operator cancelled, under any id") {
    test::Listed quake{"ro1", now() - 1min};
    test::MockService agency({200, test::fdsn_text({quake})});
    const test::TestServer server(test::on_coarse_grid(test::feed_toml("niep", agency)));
    server.settled("ro1");
    CHECK(server.post("/events/ro1/cancel?wait=true", R"({"reason": "a glitch"})").json()["latest_map"]["status"] ==
          "cancelled");
    quake.id = "ro2";
    quake.magnitude = 7.3;
    agency.answer_with({200, test::fdsn_text({quake})});
    CHECK(server.settled("ro2")["status"] == "cancelled");
    CHECK(server.get("/events").json()["total"] == 1);
    const Json restored = server.post("/events/ro1/restore?wait=true").json();
    CHECK(restored["latest_map"]["status"] == "automatic");
    CHECK(restored["magnitude"] == 7.3);
}

TEST_CASE("subscribers hear of what passes their threshold and changes materially, again until they answer") {
    test::MockService all({500, ""});
    const test::MockService severe;
    test::TestServer server(test::on_coarse_grid(test::webhook_toml("all", all) +
                                                 test::webhook_toml("severe", severe, "min_intensity = 8.5")));
    const auto post_magnitude = [&](const char* magnitude) {
        server.post("/events?wait=true", replaced(std::string(test::event_json), "7.2", magnitude));
    };
    post_magnitude("7.2");
    CHECK(message(all, 2)["id"] == message(all, 1)["id"]);
    server.stop(SIGKILL);
    all.answer_with(test::MockReply{204, ""});
    const std::size_t failed = all.requests().size();
    server.start();
    CHECK(message(all, failed + 1)["type"] == "new");

    post_magnitude("7.21");
    post_magnitude("7.7");
    CHECK(message(all, failed + 2)["event"]["magnitude"] == 7.7);
    CHECK(message(severe, 1)["type"] == "new");
    post_magnitude("6.5");
    CHECK(message(severe, 2)["type"] == "updated");
}

TEST_CASE("an exercise trickles in, is marked, and reaches only those who ask for exercises") {
    const test::MockService trainees;
    const test::MockService dispatch;
    const test::TestServer server(test::on_coarse_grid(test::webhook_toml("trainees", trainees, "exercises = true") +
                                                       test::webhook_toml("dispatch", dispatch)));
    test::Process command({test::program_path(), "exercise", "1977", "--speed", "100", "--url", server.url()},
                          {"VSHAKE_TOKEN=" + std::string(test::test_token)});
    REQUIRE(command.wait() == 0);
    const Json first = message(trainees, 1);
    CHECK(first["kind"] == "exercise");
    const std::string id = first["event"]["id"];
    CHECK_CONTAINS(command.output(), id);
    REQUIRE(test::eventually(
        [&] { return server.get("/events/" + id + "/observations").json()["stations"].size() == 80; }));
    const Json latest = server.settled(id)["latest_map"];
    CHECK(latest["version"] > 1);
    CHECK(latest["warnings"][0]["code"] == "exercise");

    CHECK(server.post("/events", replaced(std::string(test::event_json), "quake", id)).json()["field"] == "kind");
    server.post("/events?wait=true", test::event_json);
    CHECK(message(dispatch, 1)["event"]["id"] == "quake");
}

TEST_CASE("an exercise of an unknown earthquake is refused") {
    const test::TestServer server;
    CHECK(server.post("/exercises", R"({"earthquake": "1978"})").status == 400);
}

TEST_CASE("after a long outage a feed reads the present first, and catches up a day at a time" *
          doctest::test_suite("sqlite")) {
    test::MockService agency({204, ""});
    test::TestServer server(test::on_coarse_grid(test::feed_toml("niep", agency)));
    agency.wait_for_more(2);
    server.stop(SIGTERM);
    test::edit_database(
        server, fmt::format("UPDATE bookmarks SET value = '{}' WHERE topic = 'feed'", format_time(now() - 24h * 5)));
    const test::Listed missed{"missed", now() - 24h * 3};
    const test::Listed fresh{"fresh", now()};
    const auto answer_with = [&](int status_for_the_past) {
        agency.answer_with([=](const test::ReceivedRequest& request) {
            const auto time_of = [&](const std::string& name) {
                return parse_time(name, request.target.substr(request.target.find(name) + name.size(), 19));
            };
            if (request.target.find("endtime=") == std::string::npos) {
                return test::MockReply{200, test::fdsn_text({fresh})};
            }
            const bool holds_it = time_of("starttime=") <= missed.time && missed.time <= time_of("endtime=");
            return test::MockReply{status_for_the_past, holds_it ? test::fdsn_text({missed}) : ""};
        });
    };
    answer_with(413);
    server.start();
    server.settled("fresh");
    CHECK(server.get("/events/missed").status == 404);
    answer_with(200);
    CHECK(server.settled("missed")["status"] == "automatic");
}

TEST_CASE("watched peaks wait for their event, and a new file does not replay the old ones over corrections") {
    const test::TemporaryFolder watched;
    test::TestServer server(
        test::on_coarse_grid("[watch]\nquiet_ms = 50\nfolder = '" + watched.path().string() + "'\n"));
    const auto stations = [&] { return server.get("/events/quake/observations").json()["stations"]; };
    watched.write("quake/peaks.csv", test::stations_csv);
    REQUIRE(test::eventually([&] { return server.process().errors().find("0 events") != std::string::npos; }));
    server.post("/events", test::event_json);
    REQUIRE(test::eventually([&] { return stations().size() == 3; }));
    watched.write("quake/origin.txt", test::fdsn_text({{"quake", test::vrancea_event().time, 6.5}}));
    REQUIRE(test::eventually([&] { return server.settled("quake")["magnitude"] == 6.5; }));

    server.post("/events", test::quakeml({"quake", test::vrancea_event().time, 7.4}, now()));
    server.post("/events/quake/observations", "station,lon,lat,pga_cm_s2\nBUC,26.1,44.43,50\n");
    watched.write("quake/more.csv", "station,lon,lat,pga_cm_s2\nNEW,27,45,100\n");
    REQUIRE(test::eventually([&] { return stations().size() == 4; }));
    CHECK(stations()[0]["pga_cm_s2"] == 50);
    CHECK(server.settled("quake")["magnitude"] == 7.4);
}

TEST_CASE("the demo and an archive in the watched folder are mapped, and alert nobody") {
    const test::TemporaryFolder watched;
    const auto archived =
        watched.write("old/current/event.txt", test::fdsn_text({{"old", now() - std::chrono::days(400)}}));
    std::filesystem::last_write_time(archived, std::filesystem::last_write_time(archived) - std::chrono::days(399));
    const test::MockService subscriber;
    const test::TestServer server(
        test::on_coarse_grid(test::webhook_toml("dispatch", subscriber) + "[watch]\nquiet_ms = 20\nfolder = '" +
                             watched.path().string() + "'\n"),
        {"--demo"});
    CHECK(server.settled("old")["map_state"] == "published");
    watched.write("new/current/event.txt", test::fdsn_text({{"new", now()}}));
    CHECK(message(subscriber, 1)["event"]["id"] == "new");
}

TEST_CASE("the watched folder waits for half-written files, reports a bad one once, and follows revisions") {
    const test::TemporaryFolder watched;
    test::TestServer server(
        test::on_coarse_grid("[watch]\nquiet_ms = 100\nfolder = '" + watched.path().string() + "'\n"));
    const std::string origin =
        R"(<earthquake id="ro9" netid="RO" lat="45.7" lon="26.6" depth="110" mag="7.1" time="2026-01-01T00:00:00Z" locstring="Vrancea"/>)";
    watched.write("ro9/current/event.xml", origin.substr(0, 50));
    watched.write("ro9/current/peaks.csv", test::stations_csv);
    watched.write("ro9/current/junk_dat.xml", "<stationlist><station");
    watched.write("ro9/current/more.csv.part", "station,lon,lat,pga_cm_s2\nHALF,26,45,1");
    REQUIRE(test::eventually([&] { return server.process().errors().find("event.xml") != std::string::npos; }));
    CHECK(server.get("/events").json()["total"] == 0);

    watched.write("ro9/current/event.xml", origin);
    CHECK(server.settled("ro9")["latest_map"]["summary"]["stations_used"] == 3);
    CHECK_CONTAINS(server.process().errors(), "junk_dat.xml");
    CHECK(server.stop(SIGTERM) == 0);
    server.start();
    watched.write("ro9/current/event.xml", replaced(origin, "7.1", "7.35"));
    watched.write("catalogue.txt", test::fdsn_text({{"loose", now() - 1h}}));
    CHECK(test::eventually([&] { return server.settled("ro9")["magnitude"] == 7.35; }));
    CHECK(server.settled("loose")["map_state"] == "published");
    CHECK(server.process().errors().find("junk_dat.xml") == std::string::npos);
    CHECK(server.get("/events/ro9/observations").json()["stations"].size() == 3);
}

TEST_CASE("a feed's deletion takes the watched folder's copy with it, and not another feed's solution") {
    const test::Listed quake{"ro9", now() - 1min, 7.0, {26.6, 45.7}, ""};
    test::MockService network({200, test::fdsn_text({quake})});
    test::MockService standby({200, test::fdsn_text({quake})});
    const test::TemporaryFolder watched;
    watched.write("ro9/input/event.txt", test::fdsn_text({quake}));
    test::TestServer server(
        test::on_coarse_grid(test::feed_toml("network", network) + test::feed_toml("standby", standby) +
                             "[watch]\nquiet_ms = 20\nfolder = '" + watched.path().string() + "'\n"));
    const auto standing_sources = [&] {
        const Json solutions = server.get("/events/ro9/solutions").json().value("solutions", Json::array());
        return std::count_if(solutions.begin(), solutions.end(),
                             [](const Json& one) { return one["withdrawn"] == false; });
    };
    REQUIRE(test::eventually([&] { return standing_sources() == 3; }));
    network.answer_with({204, ""});
    REQUIRE(test::eventually([&] { return standing_sources() < 3; }));
    CHECK(standing_sources() == 1);
    CHECK(server.call("GET", "/actions").json()["actions"].empty());
    standby.answer_with({204, ""});
    CHECK(test::eventually([&] { return server.settled("ro9")["status"] == "cancelled"; }));

    watched.write("late.txt", test::fdsn_text({quake}));
    CHECK(test::eventually(
        [&] { return server.process().errors().find("a feed has withdrawn it") != std::string::npos; }));
    CHECK(server.settled("ro9")["status"] == "cancelled");
    network.answer_with({200, test::fdsn_text({quake})});
    CHECK(test::eventually([&] { return server.settled("ro9")["status"] == "automatic"; }));
}

}  // namespace vshake
