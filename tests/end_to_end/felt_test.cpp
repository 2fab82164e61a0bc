#include <csignal>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "tests/support/catalogues.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

const std::string felt_toml = "[felt]\nenabled = true\ninterval_s = 0.05\n";

/// The answers of DYFI's worked value of 7.9, from Focșani.
test::Reply answer_form(const test::TestServer& server, int person, const std::string& address = "192.0.2.1",
                        const std::string& more = "") {
    return test::http_request(
        "POST", server.url() + "/api/v1/felt",
        fmt::format(
            R"({{"id": "person{:016}", "lon": 27.183456, "lat": 45.701234, "felt": 1, "motion": 5, "reaction": 5,
                         "stand": 1, "shelf": 3, "picture": 1, "furniture": 1{}}})",
            person, more),
        {"Content-Type: application/json", "X-Forwarded-For: " + address});
}

std::string event_just_now(const std::string& magnitude = "7.2") {
    return replaced(
        replaced(std::string(test::event_json), "2026-01-01T00:00:00Z", format_time(now() - std::chrono::minutes(1))),
        "7.2", magnitude);
}

bool comes_to_use_reports(const test::TestServer& server, int count) {
    return test::eventually([&] { return server.settled("quake")["latest_map"]["summary"]["reports_used"] == count; },
                            std::chrono::seconds(60));
}

}  // namespace

TEST_CASE("the form is off by default") {
    const test::TestServer server;
    CHECK(answer_form(server, 1).status == 404);
    CHECK(server.get_at_root("/felt").status == 404);
}

TEST_CASE("answers wait for their origin through a crash, count once each, and can be set aside" *
          doctest::test_suite("sqlite")) {
    test::TestServer server(test::on_coarse_grid(felt_toml));
    for (const int person : {1, 2, 3, 3, 4}) {
        CHECK(answer_form(server, person).json()["intensity"] == 7.9);
    }
    CHECK(server.get("/events").json()["total"] == 0);
    server.stop(SIGKILL);
    const std::string stored =
        read_file(server.data_dir() + "/vshake.db") + read_file(server.data_dir() + "/vshake.db-wal");
    CHECK_CONTAINS(stored.substr(stored.rfind("\"lon\":27.18"), 40), "\"lon\":27.18,\"lat\":45.7,");
    for (const auto* secret : {"27.1834", "192.0.2.1", "person0"}) {
        CHECK(stored.find(secret) == std::string::npos);
    }

    server.start();
    server.post("/events", event_just_now());
    REQUIRE(comes_to_use_reports(server, 1));
    const Json report = server.get("/events/quake/observations").json()["reports"][0];
    CHECK(report["responses"] == 4);
    CHECK(report["intensity"] == 7.9);
    CHECK_CONTAINS(server.get("/events/quake").body, "only_public_reports");

    Json cells;
    REQUIRE(
        test::eventually([&] { return !(cells = server.call("GET", "/events/quake/felt").json()["cells"]).empty(); }));
    const std::string cell = cells[0]["cell"];
    CHECK(server.call("PUT", "/events/quake/felt/" + cell, R"({"set_aside": true})").status == 200);
    CHECK(comes_to_use_reports(server, 0));
    server.call("PUT", "/felt", R"({"open": false})");
    CHECK(answer_form(server, 5).status == 403);
}

TEST_CASE("answers do not join an earthquake that came a minute after them") {
    const test::TestServer server(test::on_coarse_grid(felt_toml));
    for (const int person : {1, 2, 3}) {
        answer_form(server, person, "192.0.2.1", R"(, "age_s": 125)");
        answer_form(server, 10 + person);
    }
    server.post("/events", event_just_now());
    REQUIRE(comes_to_use_reports(server, 1));
    CHECK(server.get("/events/quake/observations").json()["reports"][0]["responses"] == 3);
}

TEST_CASE("the form refuses free text, a large body and a flood from one address, but not another address") {
    const test::TestServer server(test::on_coarse_grid(felt_toml + "answers_per_minute = 3\n"));
    CHECK(answer_form(server, 1, "192.0.2.9", R"(, "comment": "hello")").status == 400);
    CHECK(answer_form(server, 1, "192.0.2.9", std::string(3000, ' ')).status == 413);
    for (int person = 0; person < 3; ++person) {
        CHECK(answer_form(server, person).status == 200);
    }
    CHECK(answer_form(server, 4).status == 429);
    CHECK(answer_form(server, 4, "192.0.2.2").status == 200);
    CHECK(server.get("/felt/places?q=focs").json()["places"][0]["name"] == "Focșani");
}

TEST_CASE("answers that lift a map over a subscriber's threshold wake nobody, but an operator's report then does") {
    const test::MockService subscriber;
    test::TestServer server(test::on_coarse_grid(felt_toml));
    const double before =
        server.post("/events?wait=true", event_just_now("6.6")).json()["latest_map"]["summary"]["max_intensity"];
    server.stop(SIGTERM);
    server.set_settings(test::on_coarse_grid(
        felt_toml + test::webhook_toml("duty", subscriber, fmt::format("min_intensity = {}", before + 0.02))));
    server.start();
    for (int person = 0; person < 5; ++person) {
        answer_form(server, person);
    }
    REQUIRE(comes_to_use_reports(server, 1));
    REQUIRE(server.settled("quake")["latest_map"]["summary"]["max_intensity"] > before + 0.02);
    CHECK_CONTAINS(server.get_at_root("/metrics").body, "vshake_webhook_backlog{subscriber=\"duty\"} 0");
    CHECK(subscriber.requests().empty());

    const auto surveyed =
        server.post("/events/quake/observations?wait=true", "place,lon,lat,intensity\nBuzău,26.82,45.15,8\n");
    CHECK(surveyed.body.find("only_public_reports") == std::string::npos);
    CHECK(test::eventually([&] { return !subscriber.requests().empty(); }));
}

TEST_CASE("EMSC's zipped felt reports are fetched") {
    const test::TemporaryFolder folder;
    folder.write("quake.txt", read_file(test::source_path("tests/faults/felt-report-formats/emsc.csv")));
    test::run({"env", "-C", folder / "", "cmake", "-E", "tar", "cf", "reply.zip", "--format=zip", "quake.txt"});
    const test::MockService emsc({200, read_file(folder / "reply.zip")});
    const test::TestServer server(
        test::on_coarse_grid("[[peaks]]\nname = 'emsc-felt'\nurl = '" + emsc.url() + "/search?unids={id}'\n"));
    server.post("/events", event_just_now());
    CHECK(comes_to_use_reports(server, 2));
    CHECK_CONTAINS(server.get("/events/quake").body, "public_reports");
}

TEST_CASE("EMSC's newer archive gives its 30 reports when it is fetched, posted or put in the watched folder") {
    const std::string archive = read_file(test::source_path("tests/faults/emsc-zip-refused/newer-layout.zip"));
    const test::MockService emsc({200, archive});
    const test::TemporaryFolder watched;
    std::string toml;
    SUBCASE("fetched") {
        toml = "[[peaks]]\nname = 'emsc-felt'\nurl = '" + emsc.url() + "/search?unids={id}'\n";
    }
    SUBCASE("watched") {
        toml = "[watch]\nquiet_ms = 20\nfolder = '" + watched.path().string() + "'\n";
    }
    SUBCASE("posted") {}
    const test::TestServer server(test::on_coarse_grid(toml));
    server.post("/events", event_just_now());
    watched.write("quake/felt.zip", archive);
    if (toml.empty()) {
        CHECK(server.post("/events/quake/observations", archive).json()["accepted"] == 30);
    }
    CHECK(test::eventually([&] { return server.get("/events/quake/observations").json()["reports"].size() == 30; }));
}

}  // namespace vshake
