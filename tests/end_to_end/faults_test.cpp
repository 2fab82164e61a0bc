#include <sys/resource.h>

#include <csignal>
#include <future>
#include <list>
#include <set>

#include "core/files.hpp"
#include "core/stopwatch.hpp"
#include "core/text.hpp"
#include "tests/support/catalogues.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/socket.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

std::string event_named(const std::string& id) {
    return replaced(std::string(test::event_json), "quake", id);
}

test::Reply readiness_at(const std::string& url) {
    return test::http_request("GET", url + "/readyz");
}

/// Posts and reads until the server dies, and remembers all that the server acknowledged or served.
struct Witness {
    std::map<std::string, std::set<std::string>> stations_by_event;
    std::map<std::string, std::string> served_by_path;
    int changed_files = 0;

    void work(const test::TestServer& server, int round) {
        const std::string id = "e" + std::to_string(round / 4);
        if (server.post("/events", event_named(id)).status / 100 != 2) {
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
    // The moments span about three versions, however slow this build or machine is.
    const Stopwatch stopwatch;
    server.post("/events?wait=true", test::event_json);
    const auto span_us = static_cast<unsigned>(1000 * std::max(200.0, 3 * stopwatch.elapsed().count()));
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
        REQUIRE(event["map_state"] == "published");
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
        return test::http_request("GET", server.url() + "/metrics").body.find("backlog{subscriber=\"dispatch\"} 0") !=
               std::string::npos;
    }));
    std::set<std::string> announced;
    for (const auto& request : subscriber.requests()) {
        announced.insert(Json::parse(request.body)["event"]["id"].get<std::string>());
    }
    for (const auto& entry : witness.stations_by_event) {
        CHECK(announced.contains(entry.first));
    }
}

TEST_CASE("while nothing can be written, writes get 503, readiness says why, maps are served, and it recovers") {
    test::TestServer server(test::on_coarse_grid("[server]\nsettle_ms = 200\n"));
    server.post("/events?wait=true", test::event_json);
    // With this limit, every write to a file fails.
    const auto limit_file_size = [&](rlim_t bytes) {
        const rlimit limit{bytes, RLIM_INFINITY};
        REQUIRE(prlimit(server.process().id(), RLIMIT_FSIZE, &limit, nullptr) == 0);
    };
    server.post("/events/quake/observations", test::stations_csv);
    limit_file_size(0);
    const auto refused = server.post("/events", event_named("second"));
    CHECK(refused.status == 503);
    CHECK_CONTAINS(refused.body, "storage failed");
    CHECK(test::eventually(
        [&] { return readiness_at(server.url()).body.find("cannot be written") != std::string::npos; }));
    CHECK(readiness_at(server.url()).status == 503);
    for (const char* path : {"/events", "/events/quake/maps/1/intensity.tif", "/events/quake/maps/1/impact.json"}) {
        CHECK(server.get(path).status == 200);
    }

    limit_file_size(RLIM_INFINITY);
    CHECK(server.settled("quake")["latest_map"]["summary"]["stations_used"] == 3);
    CHECK(test::eventually([&] { return readiness_at(server.url()).status == 200; }));
    CHECK(server.post("/events", event_named("second")).status == 201);
}

TEST_CASE("on a disk that is really full, the owed map waits and comes once there is room") {
    if (test::run({"unshare", "--map-root-user", "--mount", "mount", "-t", "tmpfs", "none", "/mnt"}).exit_code != 0) {
        fmt::print("SKIPPED: this user may not mount a small file system\n");
        return;
    }
    const test::TemporaryFolder folder;
    const auto config = folder.write("vshake.toml", "[storage]\nmin_free_mb = 2\n");
    std::filesystem::create_directory(folder / "disk");
    test::Process server(
        {"unshare", "--map-root-user", "--mount", "sh", "-c",
         R"(mount -t tmpfs -o size=24m none "$1" && exec "$0" serve --listen 127.0.0.1:0 --data-dir "$1" --config "$2")",
         test::program_path(), folder / "disk", config},
        {"VSHAKE_TOKEN=t"});
    const std::string url = test::wait_for_url(server);
    const auto post = [&](const std::string& path, std::string_view body) {
        return test::http_request("POST", url + "/api/v1" + path, body, {"Authorization: Bearer t"});
    };
    const auto get = [&](const std::string& path) {
        return test::http_request("GET", url + "/api/v1/events/quake" + path);
    };
    post("/events?wait=true", test::event_json);

    const std::string disk = fmt::format("/proc/{}/root{}", server.id(), folder / "disk");
    write_file(disk + "/filler", std::string(std::filesystem::space(disk).available - 500'000, 'x'));
    CHECK(post("/events/quake/observations", test::stations_csv).status == 200);
    CHECK(test::eventually([&] { return readiness_at(url).body.find("No space left") != std::string::npos; }));
    CHECK(get("").json()["latest_map"]["version"] == 1);
    CHECK(get("/maps/latest/pga.tif").status == 200);

    std::filesystem::remove(disk + "/filler");
    CHECK(test::eventually(
        [&] { return get("").json()["latest_map"]["version"] == 2 && readiness_at(url).status == 200; }));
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

    test::edit_database(server,
                        "UPDATE versions SET hashes = json_set(hashes, '$.\"pga.tif\"', 'as if from another release')");
    CHECK(server.get("/events/quake/maps/1/pga.tif").status == 410);
    CHECK(test::run_vshake({"rebuild", "quake", "--data-dir", server.data_dir()}).exit_code == 5);
}

TEST_CASE("an event whose build fails is given up, says why, and holds up no other") {
    test::TestServer server;
    server.post("/events", event_named("broken"));
    server.post("/events/broken/observations?wait=true", test::stations_csv);
    server.post("/events?wait=true", event_named("crashing"));
    test::edit_database(server,
                        "UPDATE observations SET document = '{}'; UPDATE events SET revision = revision + 1;"
                        "UPDATE events SET build_attempts = 12, attempted_at = 0 WHERE id = 'crashing'");
    CHECK(server.post("/events?wait=true", test::event_json).json()["map_state"] == "published");
    CHECK(server.settled("broken")["map_state"] == "failed");
    CHECK_CONTAINS(server.settled("crashing")["map_problem"].dump(), "stopped each time");
    CHECK_CONTAINS(test::http_request("GET", server.url() + "/metrics").body, "vshake_failed_maps 2");
    CHECK(server.post("/events/broken/observations?wait=true", test::stations_csv).json()["map_state"] == "published");
}

TEST_CASE("stalled, oversized and surplus clients are turned away, and others are still served") {
    const test::TestServer server(test::on_coarse_grid("[server]\nrequest_timeout_s = 2\nmax_connections = 20\n"));
    const std::string post = "POST /api/v1/events HTTP/1.1\r\nHost: x\r\n";
    const std::string authorised = post + "Authorization: Bearer token-for-tests\r\n";
    const auto answer_to = [&](const std::string& bytes) {
        test::Socket socket(server.port());
        socket.send(bytes);
        return socket.read_to_end().substr(0, 12);
    };
    CHECK(answer_to("GET /healthz HTT").empty());
    CHECK(answer_to(authorised + "Content-Length: 100\r\n\r\n{").empty());
    CHECK(answer_to(post + "Content-Length: 9999999\r\n\r\n") == "HTTP/1.1 401");
    CHECK(answer_to(authorised + "Content-Length: 99999999999\r\n\r\n") == "HTTP/1.1 413");
    CHECK(answer_to(authorised + "Transfer-Encoding: chunked\r\n\r\nFFFFFFF\r\n") == "HTTP/1.1 413");
    CHECK(answer_to("GET /healthz HTTP/1.1\r\nContent-Length: 9999999\r\n\r\n") == "HTTP/1.1 400");
    CHECK(answer_to("GET /" + std::string(20'000, 'a') + " HTTP/1.1\r\n\r\n") == "HTTP/1.1 431");
    std::string deep_xml;
    for (int i = 0; i < 200'000; ++i) {
        deep_xml += "<a>";
    }
    CHECK(server.post("/events", deep_xml + replaced(deep_xml, "<", "</")).status == 400);
    CHECK(server.post("/events", std::string(1'000'000, '[')).status == 400);

    std::list<test::Socket> streams;
    std::string last_answer;
    while (last_answer.find(" 503 ") == std::string::npos && streams.size() <= 20) {
        streams.emplace_back(server.port()).send("GET /api/v1/stream HTTP/1.1\r\nHost: x\r\n\r\n");
        last_answer = streams.back().read_until("\r\n");
    }
    CHECK_CONTAINS(last_answer, " 503 ");
    CHECK(server.post("/events?wait=true", test::event_json).status == 201);
}

TEST_CASE("readers who never read are dropped once their replies fill the allowance") {
    const test::TestServer server("[server]\nmax_unsent_mb = 1\nrequest_timeout_s = 3600\nmax_connections = 10\n");
    server.post("/events?wait=true", test::event_json);
    const auto start_download = [&](test::Socket& socket, const std::string& name) {
        socket.send("GET /api/v1/events/quake/maps/1/" + name + " HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n");
        const std::string head = socket.read_until("\r\n\r\n");
        return std::stoul(head.substr(head.find("Content-Length: ") + 16));
    };
    test::Socket oldest(server.port());
    const std::size_t size = start_download(oldest, "uncertainty.xml");
    std::list<test::Socket> newer;
    for (int i = 0; i < 8; ++i) {  // one for each network thread
        start_download(newer.emplace_back(server.port()), "grid.xml");
    }
    // A connection past the limit that sends nothing is closed after two seconds, by the sweep that drops readers.
    const test::Socket tenth(server.port());
    CHECK(test::Socket(server.port()).read_to_end().empty());
    CHECK(oldest.count_to_end() < size);
}

TEST_CASE("a thousand requests for a product not yet made compute it once, and readers cannot fill the disk") {
    const test::TestServer server(test::on_coarse_grid("[storage]\nderived_mb = 1\n"));
    for (const char* magnitude : {"7.0", "7.1", "7.2"}) {
        server.post("/events?wait=true", replaced(std::string(test::event_json), "7.2", magnitude));
    }
    rlimit files{};
    getrlimit(RLIMIT_NOFILE, &files);
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
    std::list<test::Socket> readers;
    for (int i = 0; i < 1000; ++i) {
        readers.emplace_back(server.port());
    }
    for (const auto& reader : readers) {
        reader.send("HEAD /api/v1/events/quake/maps/latest/impact.json HTTP/1.1\r\nHost: x\r\n\r\n");
    }
    CHECK(std::ranges::all_of(readers,
                              [](test::Socket& reader) { return reader.read_until("\r\n") == "HTTP/1.1 200 OK\r\n"; }));
    CHECK_CONTAINS(test::http_request("GET", server.url() + "/metrics").body, "vshake_derived_products_total 1\n");

    std::size_t served_bytes = 0;
    for (const std::string version : {"1", "2", "3"}) {
        served_bytes += server.get("/events/quake/maps/" + version + "/places.json").body.size();
        CHECK(server.get("/events/quake/maps/" + version + "/tiles/pga/7/73/45.png").body.starts_with("\x89PNG"));
    }
    std::size_t kept_bytes = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(server.data_dir() + "/derived")) {
        kept_bytes += entry.is_regular_file() ? entry.file_size() : 0;
    }
    CHECK(served_bytes > 1 << 20);
    CHECK(kept_bytes <= 1 << 20);
    CHECK(server.get("/events/quake/maps/1/tiles/pga/30/0/0.png").status == 404);
}

}  // namespace vshake
