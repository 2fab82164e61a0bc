// Several nodes on one PostgreSQL. scripts/trial-cluster tries the database's own failover.

#include <algorithm>
#include <array>
#include <csignal>
#include <filesystem>
#include <future>
#include <set>
#include <thread>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "tests/support/catalogues.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/postgres_server.hpp"
#include "tests/support/socket.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

std::string node_toml(test::PostgresServer& database, const std::string& more = "") {
    return test::on_coarse_grid(more + "[store]\nurl = '" + database.url_of("shared") + "'\n");
}

bool is_leader(const test::TestServer& node) {
    return node.get("/status").json()["leader"];
}

std::string station_row(const std::string& code) {
    return "station,lon,lat,pga_cm_s2\n" + code + ",26.1,44.43,120\n";
}

/// The first to start leads.
struct TwoNodes {
    test::PostgresServer database;
    const test::TestServer leader{node_toml(database)};
    const test::TestServer other{node_toml(database)};
};

}  // namespace

TEST_CASE("a node whose watched folder is out of date undoes nothing, and its next change counts") {
    test::PostgresServer database;
    const test::TemporaryFolder fresh;
    const test::TemporaryFolder stale;
    const auto origin = [](const char* magnitude) { return replaced(std::string(test::event_json), "7.2", magnitude); };
    const auto watching = [&](const test::TemporaryFolder& folder) {
        return node_toml(database, "[watch]\nquiet_ms = 20\nfolder = '" + folder / "" + "'\n");
    };
    std::filesystem::last_write_time(stale.write("quake/event.json", origin("7.0")),
                                     std::filesystem::file_time_type::clock::now() - std::chrono::minutes(1));
    fresh.write("quake/event.json", origin("7.6"));
    const test::TestServer first(watching(fresh));
    first.settled("quake");
    test::TestServer second(watching(stale));
    REQUIRE(test::eventually([&] { return second.process().errors().find("has newer files") != std::string::npos; }));
    CHECK(first.settled("quake")["latest_map"]["version"] == 1);
    stale.write("quake/event.json", origin("7.4"));
    REQUIRE(test::eventually([&] { return first.get("/events/quake").json()["magnitude"] == 7.4; }));
    CHECK(first.settled("quake")["latest_map"]["version"] == 2);
}

TEST_CASE("a node that does not lead takes a write, and serves the same bytes as the leader") {
    const auto [database, leader, other] = TwoNodes();
    REQUIRE(is_leader(leader));
    CHECK_FALSE(is_leader(other));
    CHECK(other.post("/events?wait=true", test::event_json).json()["latest_map"]["version"] == 1);
    for (const std::string product : {"intensity.tif", "info.json", "bulletin.pdf?county=BZ"}) {
        const auto here = other.get("/events/quake/maps/1/" + product);
        const auto there = leader.get("/events/quake/maps/1/" + product);
        CHECK(here.status == 200);
        CHECK((here.body == there.body));
        CHECK(here.header("etag") == there.header("etag"));
    }
    CHECK(other.get("/events/%00").status == 404);
}

TEST_CASE("a stream resumes at another node") {
    const auto [database, leader, other] = TwoNodes();
    leader.post("/events?wait=true", test::event_json);
    test::Socket first(leader.port());
    first.send("GET /api/v1/stream HTTP/1.1\r\nHost: here\r\n\r\n");
    const std::string opening = first.read_until("\nevent: status");
    const std::string last_id(split(opening.substr(opening.rfind("id: ") + 4), '\n').front());
    leader.post("/events/quake/observations?wait=true", test::stations_csv);
    test::Socket second(other.port());
    second.send("GET /api/v1/stream HTTP/1.1\r\nHost: here\r\nLast-Event-ID: " + last_id + "\r\n\r\n");
    CHECK(second.read_until("\"version\":2").find("event: reset") == std::string::npos);
    CHECK(other.get("/events/quake/maps/2/zones.geojson").status == 200);
}

TEST_CASE("a token that is revoked at one node is dead at the other") {
    const auto [database, leader, other] = TwoNodes();
    const std::string header =
        "Authorization: Bearer " +
        std::string(trimmed(leader.run_command({"token", "create", "desk", "--role", "read"}).output));
    CHECK(other.get("/token", {header}).status == 200);
    leader.run_command({"token", "revoke", "desk"});
    CHECK(other.get("/token", {header}).status == 401);
}

TEST_CASE("an operator's work can be done at a node that does not lead") {
    const auto [database, leader, other] = TwoNodes();
    leader.post("/events?wait=true", test::event_json);
    leader.post("/events/quake/observations?wait=true", test::stations_csv);
    CHECK(other.run_command({"rebuild", "quake", "2"}).exit_code == 0);
    CHECK(other.post("/events/quake/exclusions?wait=true", R"({"station": "BUC"})").json()["latest_map"]["version"] ==
          3);
    CHECK(other.post("/events/quake/maps/3/review?wait=true").json()["status"] == "reviewed");
    CHECK(other.call("PUT", "/facilities", "name,lon,lat\nA,26,45\n").status == 200);
    CHECK(other.get("/events?min_intensity=6&kind=actual").json()["total"] == 1);
}

TEST_CASE("an exercise that is posted again under its id, at any node, starts once") {
    const auto [database, leader, other] = TwoNodes();
    const std::string body = R"({"earthquake": "1977", "speed": 1000, "id": "drill"})";
    CHECK(other.post("/exercises", body).status == 201);
    CHECK(leader.post("/exercises", body).status == 200);
    CHECK(leader.call("GET", "/actions?event=drill").json()["actions"].size() == 1);
    leader.post("/events", test::event_json);
    for (const char* id : {"quake", "../up"}) {
        CHECK(leader.post("/exercises", replaced(body, "drill", id)).status == 400);
    }
    CHECK(leader.get("/events/quake").json()["kind"] == "actual");
}

TEST_CASE("a version that one node has named is served by another at once") {
    const auto [database, leader, other] = TwoNodes();
    leader.post("/events?wait=true", test::event_json);
    for (int version = 2; version <= 20; ++version) {
        leader.post("/events/quake/observations?wait=true", station_row(fmt::format("S{}", version)));
        CHECK(other.get(fmt::format("/events/quake/maps/{}/info.json", version)).status == 200);
    }
    CHECK(other.get("/events/quake/maps/21/info.json").status == 404);
}

TEST_CASE("a node answers reads while one of its writes waits for the database") {
    test::PostgresServer database;
    const test::TestServer node(node_toml(database));
    node.post("/events?wait=true", test::event_json);
    const auto psql = [&](const std::string& sql) {
        return std::vector<std::string>{"psql", "-XAtc", sql, database.url_of("shared")};
    };
    const auto is_any_waiting_for = [&](const std::string& event) {
        return !test::run(psql("SELECT 1 FROM pg_stat_activity WHERE wait_event = '" + event + "'")).output.empty();
    };
    const test::Process other_writer(psql("UPDATE write_count SET count = count + 1; SELECT pg_sleep(600)"));
    REQUIRE(test::eventually([&] { return is_any_waiting_for("PgSleep"); }));
    auto write = std::async(std::launch::async,
                            [&] { return node.post("/events/quake/observations", station_row("AAA")).status; });
    REQUIRE(test::eventually([&] { return is_any_waiting_for("transactionid"); }));

    for (const char* path : {"/events", "/events/quake/maps", "/events/quake/maps/latest/pga.tif"}) {
        CHECK(node.get(path).status == 200);
    }
    // Had the reads waited for it, the write would have been given up by now.
    test::run(psql("SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE wait_event = 'PgSleep'"));
    CHECK(write.get() == 200);
}

TEST_CASE("a writer that freezes in the middle of a statement loses its turn") {
    test::PostgresServer database;
    const test::TestServer node(node_toml(database));
    node.post("/events?wait=true", test::event_json);
    // Its backend waits for the rest of the statement's data, as that of a frozen node does.
    const test::Process frozen({"psql", "-X", "-c", "BEGIN; UPDATE write_count SET count = count + 1", "-c",
                                "\\copy write_count FROM PROGRAM 'while kill -0 $PPID; do sleep 1; done'",
                                database.url_of("shared")});
    REQUIRE(test::eventually(
        [&] { return database.answer_to("shared", "SELECT count(*) FROM pg_stat_progress_copy").starts_with('1'); }));
    REQUIRE(
        test::eventually([&] { return node.post("/events/quake/observations", station_row("AAA")).status == 200; }));
    CHECK(node.settled("quake")["latest_map"]["summary"]["stations_used"] == 1);
}

TEST_CASE("when the leader freezes or dies, another maps and tells, and the old one publishes nothing on waking") {
    test::PostgresServer database;
    const test::MockService subscriber;
    test::TestServer first(node_toml(database, test::webhook_toml("duty", subscriber)));
    test::TestServer second(node_toml(database, test::webhook_toml("duty", subscriber)));
    first.post("/events?wait=true", test::event_json);
    first.post("/events/quake/observations", station_row("AAA"));
    kill(first.process().id(), SIGSTOP);
    const Json taken_over = second.post("/events/quake/observations?wait=true", station_row("BBB")).json();
    CHECK(taken_over["map_state"] == "published");
    kill(first.process().id(), SIGCONT);
    const int version = taken_over["latest_map"]["version"];
    const std::string path = fmt::format("/events/quake/maps/{}/stations.geojson", version);
    REQUIRE(test::eventually([&] { return first.get(path).status == 200; }));
    CHECK(first.get(path).body == second.get(path).body);
    CHECK_FALSE(is_leader(first));
    CHECK(first.settled("quake")["latest_map"]["version"] == version);

    second.stop(SIGKILL);
    CHECK(first.post("/events/quake/cancel?wait=true").json()["latest_map"]["version"] == version + 1);
    CHECK(test::eventually([&] {
        return !subscriber.requests().empty() && Json::parse(subscriber.requests().back().body)["type"] == "cancelled";
    }));
}

TEST_CASE("without its database a node serves what it holds, also after a restart, says so, and recovers by itself") {
    test::PostgresServer database;
    test::MockService agency({204});
    const test::TestServer leader(node_toml(database, test::feed_toml("agency", agency)));
    test::TestServer other(node_toml(database, test::feed_toml("agency", agency)));
    leader.post("/events?wait=true", test::event_json);
    const std::string map = leader.get("/events/quake/maps/1/intensity.tif").body;
    REQUIRE(test::eventually([&] {
        return test::count_rows(other.data_dir() + "/held.db", "versions") == 1 &&
               std::filesystem::exists(other.data_dir() + "/maps/quake/1/info.json");
    }));
    CHECK(test::eventually([&] { return other.get("/status").json()["feeds"][0]["never_answered"] == false; }));

    // The other node has only part of the next version when the database goes.
    leader.post("/events/quake/observations?wait=true", station_row("BBB"));
    REQUIRE(test::eventually([&] {
        return test::count_rows(other.data_dir() + "/held.db", "versions") == 2 &&
               std::filesystem::exists(other.data_dir() + "/maps/quake/2/info.json");
    }));
    database.stop();
    std::filesystem::remove(other.data_dir() + "/maps/quake/2/intensity.tif");
    agency.answer_with({200, test::fdsn_text({{"meanwhile", now()}})});
    other.stop(SIGKILL);
    other.start();
    REQUIRE(test::eventually([&] { return other.get("/status").body.find("out of reach") != std::string::npos; }));
    CHECK((other.get("/latest/intensity.tif").body == map));
    CHECK(other.get("/events/quake/maps/latest/point?lon=26&lat=45").json()["version"] == 1);
    CHECK(other.get("/events/quake/maps/2/intensity.tif").status == 503);
    CHECK(other.get("/events/quake/maps/1/bulletin.pdf").status == 200);
    CHECK(other.get("/events/quake/observations").status == 503);
    CHECK(other.get_at_root("/readyz").status == 503);
    const auto refused = other.post("/events/quake/observations", station_row("AAA"));
    CHECK(refused.status == 503);
    CHECK_FALSE(refused.header("retry-after").empty());
    // Another node may have acknowledged this event a moment before the loss.
    CHECK(other.post("/events/unheard/observations", station_row("AAA")).status == 503);
    CHECK(other.post("/events/unheard/cancel").status == 503);
    const std::array unknown{"/events/unheard",
                             "/events/unheard/maps",
                             "/events/unheard/maps/latest",
                             "/events/unheard/maps/latest/info.json",
                             "/events/unheard/maps/1/point?lon=26&lat=45",
                             "/events/unheard/maps/1/tiles/intensity/6/36/22.png",
                             "/events/unheard/situation.pdf",
                             "/events/quake/maps/9/info.json"};
    for (const std::string path : unknown) {
        CHECK_MESSAGE(other.get(path).status == 503, path);
    }
    CHECK(other.get_at_root("/assets/unknown.js").status == 404);

    database.start();
    CHECK(other.settled("meanwhile")["latest_map"]["version"] == 1);
    CHECK(test::eventually([&] { return other.get_at_root("/readyz").status == 200; }));
    CHECK(other.post("/events/unheard/observations", station_row("AAA")).status == 404);
    for (const std::string path : unknown) {
        CHECK_MESSAGE(test::eventually([&] { return other.get(path).status == 404; }), path);
    }
    CHECK(other.process().errors().find("the-store-password") == std::string::npos);
}

TEST_CASE("answers given to one node reach the map that another builds") {
    test::PostgresServer database;
    const test::TestServer leader(node_toml(database, "[felt]\nenabled = true\ninterval_s = 0.1\n"));
    const test::TestServer other(node_toml(database, "[felt]\nenabled = true\ninterval_s = 0.1\n"));
    other.post("/events", replaced(std::string(test::event_json), "2026-01-01T00:00:00Z", format_time(now())));
    for (int person = 0; person < 3; ++person) {
        test::http_request(
            "POST", other.url() + "/api/v1/felt",
            fmt::format(
                R"({{"id": "{:020}", "lon": 27.18, "lat": 45.7, "felt": 1, "motion": 5, "shelf": 3, "damage": 2}})",
                person),
            {"Content-Type: application/json"});
    }
    CHECK(test::eventually([&] { return other.settled("quake")["latest_map"]["summary"]["reports_used"] == 1; }));
}

TEST_CASE(
    "the released data folder moves to PostgreSQL and back with every version the same, and check warns of lost "
    "commits") {
    test::PostgresServer database({"--synchronous_commit=off"});
    test::TestServer server;
    server.stop(SIGTERM);
    std::filesystem::remove_all(server.data_dir());
    std::filesystem::create_directory(server.data_dir());
    test::run({"tar", "-xf", test::source_path("tests/releases/28a6bb7/data.tar.gz"), "-C", server.data_dir()});
    const std::string released = read_file(server.data_dir() + "/vshake.db");
    const auto everything = [&] {
        server.start();
        Json events = server.get("/events").json()["events"];
        std::string text = server.call("GET", "/actions").body;
        for (auto& event : events) {
            const std::string maps = "/events/" + event["id"].get<std::string>() + "/maps";
            text += event.dump() + server.get(maps).body + server.get(maps + "/latest/pga.tif").header("etag");
        }
        server.stop(SIGTERM);
        return text;
    };
    // SQLite's header has the schema's version at byte 60. The old release must still be able to open both.
    const auto has_released_schema = [&](const std::string& folder) {
        return read_file(folder + "/vshake.db").substr(60, 4) == released.substr(60, 4);
    };
    const auto backed_up = server.run_command({"backup", server.folder() / "released"});
    REQUIRE(backed_up.exit_code == 0);
    CHECK((backed_up.output + backed_up.errors).find("migrating") == std::string::npos);
    CHECK(has_released_schema(server.data_dir()));
    CHECK(has_released_schema(server.folder() / "released"));
    const std::string before = everything();
    CHECK(before.size() > 2000);
    CHECK(!has_released_schema(server.data_dir()));
    std::filesystem::remove_all(server.data_dir());
    std::filesystem::rename(server.folder() / "released", server.data_dir());

    server.set_settings(node_toml(database));
    const auto moved = server.run_command({"migrate"});
    REQUIRE_MESSAGE(moved.exit_code == 0, moved.errors);
    CHECK(has_released_schema(server.data_dir()));
    CHECK_CONTAINS(server.run_command({"migrate"}).errors, "already holds data");
    std::filesystem::remove_all(server.data_dir());
    CHECK(everything() == before);
    CHECK_CONTAINS(server.run_command({"check"}).output, "FAILED  database: synchronous_commit is off");

    REQUIRE(server.run_command({"migrate", "--back", server.folder() / "back"}).exit_code == 0);
    std::filesystem::remove_all(server.data_dir());
    std::filesystem::rename(server.folder() / "back", server.data_dir());
    server.set_settings(test::coarse_grid_toml);
    CHECK(everything() == before);
}

TEST_CASE(
    "while the standby is gone, backends do not pile up, and a cancelled commit is never acknowledged, in German") {
    test::PostgresServer database({"--lc_messages=C.UTF-8"}, "de");
    test::TestServer node(node_toml(database));
    const auto sql = [&](const std::string& statement) { return database.answer_to("shared", statement); };
    REQUIRE_MESSAGE(sql("DO $$ BEGIN RAISE WARNING 'x'; END $$").starts_with("WARNUNG"), "the server speaks no German");
    const auto set_standbys = [&](const std::string& names) {
        sql("ALTER SYSTEM SET synchronous_standby_names = '" + names + "'");
        sql("SELECT pg_reload_conf()");
    };
    const auto count_waiting = [&](const std::string& condition) {
        return std::stoi(
            sql("SELECT count(*) FROM pg_stat_activity WHERE application_name = 'vshake' AND " + condition));
    };
    set_standbys("*");
    REQUIRE(test::eventually([&] { return count_waiting("wait_event = 'SyncRep'") > 0; }));

    // Someone cancels each wait, so PostgreSQL reports success, with only a warning.
    std::jthread canceller([&](const std::stop_token& stop) {
        while (!stop.stop_requested()) {
            sql("SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE wait_event = 'SyncRep'");
        }
    });
    CHECK(node.run_command({"token", "create", "desk", "--role", "read"}).exit_code != 0);
    canceller = {};

    // The node now gives up a wait for the lease every few seconds, each on a new connection.
    std::set<std::string> waiters;
    REQUIRE(test::eventually([&] {
        const std::string waiting = sql("SELECT pid FROM pg_stat_activity WHERE wait_event_type = 'Lock'");
        for (const auto pid : split(waiting, '\n')) {
            waiters.emplace(pid);
        }
        waiters.erase("");
        return waiters.size() >= 3;
    }));
    CHECK_CONTAINS(node.run_command({"check"}).output,
                   "FAILED  database: commits wait for a standby, and none is connected");
    node.stop(SIGKILL);
    CHECK(test::eventually([&] { return count_waiting("wait_event IS DISTINCT FROM 'SyncRep'") == 0; },
                           std::chrono::seconds(60)));
    CHECK(count_waiting("true") <= 2);  // the one commit and the one renewal of the lease that hold their rows

    set_standbys("");
    CHECK(test::eventually([&] { return count_waiting("true") == 0; }));
}

}  // namespace vshake
