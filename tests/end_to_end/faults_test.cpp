#include <csignal>
#include <future>
#include <set>

#include "core/base/files.hpp"
#include "core/base/stopwatch.hpp"
#include "core/base/text.hpp"
#include "tests/support/catalogues.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

/// Posts and reads until the server dies, and remembers all that the server acknowledged or served.
struct Witness {
    std::map<std::string, std::set<std::string>> stations_by_event;
    std::map<std::string, std::string> served_by_path;
    int changed_files = 0;

    void work(const test::TestServer& server, int round) {
        const std::string id = "e" + std::to_string(round / 4);
        if (server.post("/events", test::event_named(id)).status / 100 != 2) {
            return;
        }
        auto& stations = stations_by_event[id];
        for (int i = 0;; ++i) {
            const std::string code = fmt::format("S{}-{}", round, i);
            const auto row = fmt::format("station,lon,lat,pga_cm_s2\n{},{},45,150\n", code, 26 + 0.01 * (i % 50));
            if (server.post("/events/" + id + (i % 3 == 2 ? "/observations?wait=true" : "/observations"), row).status !=
                200) {
                return;
            }
            stations.insert(code);
            if (const auto file = server.get("/events/" + id + "/maps/latest/pga.tif"); file.status == 200) {
                const auto path = "/events/" + id + "/maps/" + file.header("x-map-version") + "/pga.tif";
                changed_files += served_by_path.try_emplace(path, file.body).first->second == file.body ? 0 : 1;
            }
        }
    }
};

}  // namespace

TEST_CASE("200 kills at seeded moments lose no input, change no version, and leave no map or message owed") {
    test::MockService subscriber;
    subscriber.answer_with([count = 0](const test::ReceivedRequest&) mutable {
        return test::MockReply{++count % 7 == 0 ? 0 : 200, ""};
    });
    test::TestServer server(test::on_coarse_grid("[server]\nsettle_ms = 0\n" +
                                                 test::webhook_toml("dispatch", subscriber, "timeout_s = 1")));
    // The moments span several versions, however slow this build or machine is.
    server.post("/events?wait=true", test::event_json);
    const Stopwatch stopwatch;
    server.post("/events/quake/observations?wait=true", test::stations_csv);
    const auto span_us = static_cast<unsigned>(1000 * std::max(200.0, 5 * stopwatch.elapsed().count()));
    Witness witness;
    std::mt19937 random(8);
    std::string log;
    for (int round = 0; round < 200; ++round) {
        auto work = std::async(std::launch::async, [&] { witness.work(server, round); });
        std::this_thread::sleep_for(std::chrono::microseconds(random() % span_us));
        CHECK(server.stop(SIGKILL) == 128 + SIGKILL);
        work.get();
        log += server.process().errors();
        server.start();
    }
    CHECK(witness.served_by_path.size() >= 20);
    CHECK(witness.changed_files == 0);
    for (const auto& [id, acknowledged] : witness.stations_by_event) {
        const Json event = server.settled(id);
        REQUIRE_MESSAGE(event["map_state"] == "published", event["map_problem"].dump());
        std::set<std::string> mapped;
        const Json stations = server.get("/events/" + id + "/maps/latest/stations.geojson").json();
        for (const auto& feature : stations.at("features")) {
            mapped.insert(feature["properties"]["station"].get<std::string>());
        }
        CHECK(std::ranges::includes(mapped, acknowledged));
        for (int number = 1; number <= event["latest_map"]["version"]; ++number) {
            CHECK(server.get(fmt::format("/events/{}/maps/{}/point?lon=26&lat=45", id, number)).json()["version"] ==
                  number);
        }
    }
    for (const auto& [path, content] : witness.served_by_path) {
        CHECK((server.get(path).body == content));
    }
    CHECK((log + server.process().errors()).find("missing or damaged") == std::string::npos);
    CHECK(test::eventually([&] {
        return server.get_at_root("/metrics").body.find("backlog{subscriber=\"dispatch\"} 0") != std::string::npos;
    }));
    std::set<std::string> announced;
    for (const auto& request : subscriber.requests()) {
        announced.insert(Json::parse(request.body)["event"]["id"].get<std::string>());
    }
    for (const auto& entry : witness.stations_by_event) {
        CHECK(announced.contains(entry.first));
    }
}

TEST_CASE("a missing or damaged product is rebuilt as it was, and one that cannot be is reported") {
    test::TestServer server;
    server.post("/events?wait=true", test::event_json);
    const std::string folder = server.data_dir() + "/maps/quake/1/";
    const std::string intensity = read_file(folder + "intensity.tif");
    const std::string info = read_file(folder + "info.json");
    std::filesystem::remove(folder + "info.json");
    write_file(folder + "intensity.tif", intensity.substr(0, 500));
    CHECK((server.get("/events/quake/maps/1/intensity.tif").body == intensity));
    CHECK(read_file(folder + "info.json") == info);
    const std::string pgv = read_file(folder + "pgv.tif");
    std::filesystem::remove(folder + "pgv.tif");
    std::filesystem::create_directory(folder + "pgv.tif");  // reading fails, as on a bad sector
    CHECK((server.get("/events/quake/maps/1/pgv.tif").body == pgv));

    test::edit_database(server,
                        "UPDATE versions SET hashes = json_set(hashes, '$.\"pga.tif\"', 'as if from another release')");
    CHECK(server.get("/events/quake/maps/1/pga.tif").status == 410);
    CHECK(test::run_vshake({"rebuild", "quake", "--data-dir", server.data_dir()}).exit_code == 5);
}

TEST_CASE("a long list of reports is stored gzipped, and is served, backed up and repaired as any product is") {
    test::TestServer server;
    std::string reports = "place,lon,lat,intensity\n";
    for (int i = 0; i < 30'000; ++i) {
        reports += fmt::format("R{},{},{},7\n", i, 26 + 0.1 * (i % 7), 45 + 0.1 * (i % 5));
    }
    server.post("/events?wait=true", test::event_json);
    server.post("/events/quake/observations?wait=true", reports);
    const auto served = [&] { return server.get("/events/quake/maps/2/stations.geojson").body; };
    const std::string file = "/maps/quake/2/stations.geojson";
    const std::string plain = served();
    const std::string stored = read_file(server.data_dir() + file + ".gz");
    CHECK(Json::parse(plain).at("features").size() == 30'000);
    CHECK(stored.size() < plain.size() / 5);
    CHECK_FALSE(std::filesystem::exists(server.data_dir() + file));
    CHECK_CONTAINS(server.get_at_root("/metrics").body, "vshake_repairs_total 0");

    const test::TemporaryFolder backup;
    CHECK(test::run_vshake({"backup", backup.path().string(), "--data-dir", server.data_dir()}).exit_code == 0);
    CHECK((read_file(backup.path().string() + file + ".gz") == stored));

    for (const std::string damaged : {".gz", ""}) {
        INFO(damaged);
        write_file((server.data_dir() + file).append(damaged), stored.substr(0, 500) + stored.substr(600));
        server.stop(SIGTERM);
        server.start();
        CHECK((served() == plain));
        CHECK_CONTAINS(server.get_at_root("/metrics").body, "vshake_repairs_total 1");
        CHECK((read_file(server.data_dir() + file + ".gz") == stored));
        CHECK_FALSE(std::filesystem::exists(server.data_dir() + file));
    }
}

TEST_CASE("an event whose build fails is given up, says why, and holds up no other") {
    test::TestServer server;
    server.post("/events", test::event_named("broken"));
    server.post("/events/broken/observations?wait=true", test::stations_csv);
    server.post("/events?wait=true", test::event_named("crashing"));
    test::edit_database(server,
                        "UPDATE observations SET document = '{}'; UPDATE events SET revision = revision + 1;"
                        "UPDATE events SET build_attempts = 12, attempted_at = 0 WHERE id = 'crashing'");
    CHECK(server.post("/events?wait=true", test::event_json).json()["map_state"] == "published");
    CHECK(server.settled("broken")["map_state"] == "failed");
    CHECK_CONTAINS(server.settled("crashing")["map_problem"].dump(), "stopped each time");
    CHECK_CONTAINS(server.get_at_root("/metrics").body, "vshake_failed_maps 2");
    CHECK(server.post("/events/broken/observations?wait=true", test::stations_csv).json()["map_state"] == "published");
}

}  // namespace vshake
