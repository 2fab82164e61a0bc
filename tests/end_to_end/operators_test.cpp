#include <csignal>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "tests/support/catalogues.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

std::string new_token(const test::TestServer& server, const std::string& name, const std::string& role) {
    return std::string(trimmed(server.run_command({"token", "create", name, "--role", role}).output));
}

test::Reply call_with(const test::TestServer& server, const std::string& token, const std::string& method,
                      const std::string& path, std::string_view body = "") {
    return test::http_request(method, server.url() + "/api/v1" + path, body, {"Authorization: Bearer " + token});
}

}  // namespace

TEST_CASE("a station is excluded and restored for one event or a range of dates, and the latest rule wins") {
    const test::TestServer server;
    server.post("/events", test::event_json);
    server.post("/events/quake/observations?wait=true", test::stations_csv);
    const auto used_after = [&](const std::string& method, const std::string& path, const std::string& body = "") {
        CHECK(server.call(method, path, body).status == 200);
        return server.settled("quake")["latest_map"]["summary"]["stations_used"];
    };
    CHECK(used_after("POST", "/events/quake/exclusions", R"({"station": "BUC", "reason": "loose bolt"})") == 2);
    CHECK_CONTAINS(server.get("/events/quake/maps/latest/stations.geojson").body,
                   "excluded by an operator: loose bolt");
    CHECK(used_after("DELETE", "/events/quake/exclusions/BUC") == 3);
    CHECK(used_after("POST", "/exclusions", R"({"station": "FOC", "start": "2026-01-02"})") == 3);
    CHECK(used_after("POST", "/exclusions", R"({"station": "FOC", "start": "2025-12-01", "end": "2026-01-01"})") == 2);
    CHECK(used_after("DELETE", "/events/quake/exclusions/FOC") == 3);
    CHECK(used_after("POST", "/exclusions", R"({"station": "IAS"})") == 2);
    CHECK(used_after("DELETE", "/exclusions/IAS?end=2026-06-01") == 3);
    CHECK(used_after("POST", "/exclusions", R"({"station": "IAS"})") == 2);
    CHECK(used_after("DELETE", "/exclusions/IAS?start=2025-06-01&end=") == 3);
    CHECK_CONTAINS(server.post("/events/quake/exclusions", R"({"station": "BUK"})").json()["warnings"].dump(),
                   "check its code");
    CHECK(server.post("/exclusions", R"({"station": "BUC", "from": "2026-01-01"})").status == 400);
}

TEST_CASE("a review marks exactly the map that was looked at, until an input changes") {
    const test::TestServer server;
    server.post("/events?wait=true", test::event_json);
    server.post("/events/quake/observations?wait=true", test::stations_csv);
    CHECK(server.post("/events/quake/maps/1/review").status == 409);
    CHECK(server.post("/events/quake/maps/2/review?wait=true").json()["latest_map"]["status"] == "reviewed");
    CHECK(server.get("/events/quake/maps/3/info.json").json()["status"] == "reviewed");
    CHECK(server.get("/events/quake/maps/3/zones.geojson").json()["features"] ==
          server.get("/events/quake/maps/2/zones.geojson").json()["features"]);
    CHECK(server.post("/events?wait=true", replaced(std::string(test::event_json), "7.2", "7.0"))
              .json()["latest_map"]["status"] == "automatic");
}

TEST_CASE("each token does what its role allows, under its name") {
    const test::TestServer server;
    const auto reader = new_token(server, "prefecture", "read");
    const auto network = new_token(server, "seiscomp", "ingest");
    const auto officer = new_token(server, "duty-officer", "operator");
    CHECK(call_with(server, reader, "POST", "/events", test::event_json).status == 403);
    CHECK(call_with(server, network, "POST", "/events?wait=true", test::event_json).status == 201);
    CHECK(call_with(server, network, "POST", "/events/quake/cancel").status == 403);
    CHECK(call_with(server, officer, "POST", "/events/quake/cancel", R"({"reason": "a \"test\""})").status == 200);
    const Json action = call_with(server, reader, "GET", "/actions?event=quake").json()["actions"][0];
    CHECK(action["by"] == "duty-officer");
    CHECK(action["action"] == "cancel");
}

TEST_CASE("private reads need a token until it is revoked, and no shared cache may keep them") {
    const test::TestServer server(test::on_coarse_grid("[server]\nprivate_reads = true\n"));
    server.post("/events?wait=true", test::event_json);
    const auto reader = new_token(server, "prefecture", "read");
    for (const char* path :
         {"/events", "/events/quake/maps/1/info.json", "/events/quake/maps/1/tiles/intensity/6/36/22.png", "/status"}) {
        CHECK(server.get(path).status == 401);
        CHECK(call_with(server, reader, "GET", path).status == 200);
    }
    CHECK(call_with(server, reader, "GET", "/events/quake/maps/1/info.json")
              .header("cache-control")
              .starts_with("private"));
    CHECK(server.run_command({"token", "revoke", "prefecture"}).exit_code == 0);
    CHECK(call_with(server, reader, "GET", "/events").status == 401);
}

TEST_CASE("a token is never stored or logged, even if it is sent in the address" * doctest::test_suite("sqlite")) {
    test::TestServer server(test::on_coarse_grid("[log]\nlevel = 'debug'\nformat = 'json'\n"));
    const auto officer = new_token(server, "duty-officer", "operator");
    CHECK(call_with(server, officer, "POST", "/events?wait=true", test::event_json).status == 201);
    CHECK(call_with(server, officer, "POST", "/events/quake/cancel", R"({"reason": "a \"test\""})").status == 200);
    server.get("/events?token=" + officer);
    CHECK(server.stop(SIGTERM) == 0);
    const std::string log = server.process().errors();
    CHECK((log + read_file(server.data_dir() + "/vshake.db")).find(officer) == std::string::npos);
    for (const auto line : split(trimmed(log), '\n')) {
        CHECK(Json::parse(line).contains("message"));
    }
}

TEST_CASE("the list of facilities to inspect needs a token, and ranks the shaken first") {
    const test::TestServer server;
    server.post("/events?wait=true", test::event_json);
    CHECK(server
              .call("PUT", "/facilities",
                    "name,lon,lat\nSpital Oradea,21.93,47.05\nSpital Focșani,27.18,45.7\nNowhere,27,95\n")
              .json()["accepted"] == 2);
    for (const std::string name : {"inspections.json", "inspections.csv"}) {
        CHECK(server.get("/events/quake/maps/1/" + name).status == 401);
        const auto list = server.call("GET", "/events/quake/maps/1/" + name);
        CHECK(list.header("cache-control") == "no-store");
        CHECK_CONTAINS(list.body, "Oradea");
        CHECK(list.body.find("Focșani") < list.body.find("Oradea"));
    }
}

TEST_CASE("a backup taken while writes go on serves the same maps") {
    test::TestServer server;
    server.post("/events?wait=true", test::event_json);
    server.post("/events/quake/observations?wait=true", test::stations_csv);
    const std::string published = server.get("/events/quake/maps/2/intensity.tif").body;
    test::Process backup({test::program_path(), "backup", server.folder() / "backup", "--data-dir", server.data_dir(),
                          "--config", server.folder() / "vshake.toml"});
    for (int i = 0; backup.is_running(); ++i) {
        server.post("/events/quake/observations", fmt::format("station,lon,lat,pga_cm_s2\nS,26,45,{}\n", 100 + i % 50));
    }
    CHECK(backup.wait() == 0);
    CHECK(server.run_command({"backup", server.folder() / "backup"}).exit_code == 2);
    server.stop(SIGKILL);
    std::filesystem::remove_all(server.data_dir());
    std::filesystem::rename(server.folder() / "backup", server.data_dir());
    server.start();
    CHECK(server.get("/events/quake/maps/2/intensity.tif").body == published);
    CHECK(server.process().errors().find("rebuilding") == std::string::npos);
}

TEST_CASE("after the settings change, a version is rebuilt with its own, and a refresh applies the new") {
    test::TestServer server;
    server.post("/events?wait=true", test::event_json);
    server.post("/events/quake/observations?wait=true", test::stations_csv);
    const std::string published = server.get("/events/quake/maps/2/intensity.tif").body;
    server.stop(SIGTERM);
    server.set_settings(test::on_coarse_grid("[intensity]\nphi = 0.9\n"));
    server.start();
    const auto rebuilt = server.run_command({"rebuild", "quake", "2", "--out", server.folder() / "again"});
    CHECK(rebuilt.exit_code == 0);
    CHECK(read_file(server.folder() / "again/intensity.tif") == published);
    CHECK_CONTAINS(
        server.post("/events/quake/refresh?wait=true").status == 200 ? server.get("/events/quake/maps").body : "",
        "settings changed");
}

TEST_CASE("retention prunes superseded files, and never a reviewed map, the latest or any input") {
    test::TestServer server;
    server.post("/events?wait=true", test::event_json);
    server.post("/events/quake/maps/1/review?wait=true");
    server.post("/events/quake/observations?wait=true", test::stations_csv);
    server.post("/events?wait=true", replaced(std::string(test::event_json), "7.2", "7.0"));
    server.stop(SIGTERM);
    server.set_settings(test::on_coarse_grid("[storage]\nkeep_superseded_days = 1e-9\n"));
    server.start();
    const auto has_files = [&](const std::string& number) {
        return std::filesystem::exists(server.data_dir() + "/maps/quake/" + number);
    };
    REQUIRE(test::eventually([&] { return !has_files("1") && !has_files("3"); }));
    CHECK(server.get("/events/quake/maps/3/info.json").status == 410);
    CHECK(server.get("/events/quake/maps/2/info.json").status == 200);
    CHECK(server.get("/events/quake/maps/4/info.json").status == 200);
    CHECK(server.run_command({"rebuild", "quake", "3"}).exit_code == 0);
}

TEST_CASE("the mirror fills a folder, catching up once it can be written") {
    const test::TemporaryFolder target;
    target.write("mirror", "a file in the way");
    test::TestServer server(test::on_coarse_grid("[storage]\nmirror = '" + target / "mirror" + "'\n"));
    CHECK(server.post("/events?wait=true", test::event_json).json()["map_state"] == "published");
    REQUIRE(test::eventually([&] { return server.process().errors().find("mirror: ") != std::string::npos; }));
    std::filesystem::remove(target / "mirror");
    REQUIRE(test::eventually([&] { return std::filesystem::exists(target / "mirror/index.json"); }));
    const std::string folder = Json::parse(read_file(target / "mirror/index.json"))["events"][0]["latest_map"]["url"];
    CHECK(read_file(target / ("mirror/" + folder + "/intensity.tif")) ==
          server.get("/events/quake/maps/1/intensity.tif").body);
}

TEST_CASE("a mirror that was emptied is filled again, and a wrong index is renewed at the start") {
    const test::TemporaryFolder target;
    test::TestServer server(test::on_coarse_grid("[storage]\nmirror = '" + target / "mirror" + "'\n"));
    const auto comes_to_list = [&](std::size_t events) {
        return test::eventually([&] {
            return std::filesystem::exists(target / "mirror/index.json") &&
                   Json::parse(read_file(target / "mirror/index.json"))["events"].size() == events;
        });
    };
    server.post("/events?wait=true", test::event_json);
    REQUIRE(comes_to_list(1));
    server.stop(SIGTERM);
    std::filesystem::remove_all(target / "mirror");
    server.start();
    server.post("/events?wait=true", replaced(std::string(test::event_json), "quake", "second"));
    REQUIRE(comes_to_list(2));
    CHECK(std::filesystem::exists(target / "mirror/quake/1/intensity.tif"));

    server.stop(SIGTERM);
    target.write("mirror/index.json", R"({"events": []})");
    server.start();
    CHECK(comes_to_list(2));
}

TEST_CASE("the mirror fills an S3 bucket, and writes the index last") {
    test::MockService bucket({403, "denied"});
    for (const auto& [name, value] : std::map<std::string, std::string>{{"AWS_S3_ENDPOINT", bucket.url().substr(7)},
                                                                        {"AWS_HTTPS", "NO"},
                                                                        {"AWS_VIRTUAL_HOSTING", "FALSE"},
                                                                        {"AWS_ACCESS_KEY_ID", "test"},
                                                                        {"AWS_SECRET_ACCESS_KEY", "test"}}) {
        setenv(name.c_str(), value.c_str(), 1);
    }
    const test::TestServer server(test::on_coarse_grid("[storage]\nmirror = '/vsis3/bucket/maps'\n"));
    server.post("/events?wait=true", test::event_json);
    bucket.wait_for_more(1);
    std::map<std::string, std::string> objects;
    bucket.answer_with([&](const test::ReceivedRequest& request) {
        objects[request.target] = request.body;
        return test::MockReply{};
    });
    REQUIRE(test::eventually([&] { return bucket.requests().back().target == "/bucket/maps/index.json"; }));
    CHECK(objects.size() == 8);
    CHECK(objects["/bucket/maps/quake/1/pga.tif"] == server.get("/events/quake/maps/1/pga.tif").body);
}

TEST_CASE("the self-test passes, and leaves no event") {
    const test::TestServer server;
    CHECK(test::eventually([&] { return server.get_at_root("/readyz").json()["self_test"] == "passed"; }));
    CHECK(server.get("/events").json()["total"] == 0);
}

TEST_CASE("the metrics count what has happened, and have all that the alert rules name") {
    const test::MockService agency({204, ""});
    const test::MockService subscriber({500, ""});
    const test::TestServer server(
        test::on_coarse_grid(test::feed_toml("niep", agency) + test::webhook_toml("dispatch", subscriber)));
    REQUIRE(test::eventually([&] { return server.get_at_root("/readyz").json()["self_test"] == "passed"; }));
    server.post("/events?wait=true", test::event_json);
    subscriber.wait_for_more(1);
    std::string metrics;
    REQUIRE(test::eventually([&] {
        metrics = server.get_at_root("/metrics").body;
        return metrics.find("\nvshake_input_to_map_seconds_count 1\n") != std::string::npos;
    }));
    for (const char* line :
         {"\nvshake_queue_depth 0\n", "\nvshake_ready 1\n", "\nvshake_disk_free_bytes ",
          "\nvshake_feed_age_seconds{feed=\"niep\"} ", "\nvshake_webhook_backlog{subscriber=\"dispatch\"} 1\n"}) {
        CHECK_CONTAINS(metrics, line);
    }
    const std::string rules = read_file(test::source_path("docker/alerts.yml"));
    for (auto at = rules.find("vshake_"); at != std::string::npos; at = rules.find("vshake_", at + 1)) {
        CHECK_CONTAINS(metrics, "# TYPE " + rules.substr(at, rules.find_first_of(" [{)", at) - at) + ' ');
    }
}

TEST_CASE("a server that could not make a map says so before any earthquake") {
    test::TestServer server;
    server.stop(SIGKILL);
    server.start({"env", "PROJ_DATA=" + server.folder() / "lost"});  // as after a broken upgrade
    REQUIRE(test::eventually([&] { return server.get_at_root("/readyz").status == 503; }));
    CHECK_CONTAINS(server.get_at_root("/readyz").body, "self-test: cannot look up EPSG:4326");
    CHECK_CONTAINS(server.get_at_root("/metrics").body, "\nvshake_ready 0\n");
    CHECK(server.get_at_root("/healthz").status == 200);
}

}  // namespace vshake
