#include <sys/resource.h>

#include <atomic>
#include <csignal>
#include <future>
#include <list>

#include "core/base/text.hpp"
#include "tests/support/catalogues.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/socket.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

/// Has half the memory of the systemd unit, counted even where it is reserved and never touched. Past that, an
/// allocation fails, and so does the request. A sanitizer's own tables are far larger, so there it has no cap.
class CappedServer : public test::TestServer {
public:
    explicit CappedServer(std::string_view settings_toml) : TestServer(settings_toml) {
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
        const rlimit cap{rlim_t{1} << 30, rlim_t{1} << 30};
        REQUIRE(prlimit(process().id(), RLIMIT_DATA, &cap, nullptr) == 0);
#endif
    }
};

std::string repeated(std::string_view text, std::size_t times) {
    std::string whole;
    for (std::size_t i = 0; i < times; ++i) {
        whole += text;
    }
    return whole;
}

std::string event_with(const Json& changes) {
    Json event = Json::parse(test::event_json);
    event.update(changes);
    return event.dump();
}

std::string get_request(const std::string& path) {
    return "GET /api/v1" + path + " HTTP/1.1\r\nHost: x\r\n\r\n";
}

}  // namespace

TEST_CASE("stalled, oversized and surplus clients are turned away, and others are still served") {
    const CappedServer server(test::on_coarse_grid("[server]\nrequest_timeout_s = 2\nmax_connections = 20\n"));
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
    CHECK(answer_to("GET /healthz HTTP/1.1\r\n" + repeated("a:b\r\n", 101) + "\r\n") == "HTTP/1.1 431");

    std::list<test::Socket> streams;
    std::string last_answer;
    while (last_answer.find(" 503 ") == std::string::npos && streams.size() <= 20) {
        streams.emplace_back(server.port()).send("GET /api/v1/stream HTTP/1.1\r\nHost: x\r\n\r\n");
        last_answer = streams.back().read_until("\r\n");
    }
    CHECK_CONTAINS(last_answer, " 503 ");
    CHECK(server.post("/events?wait=true", test::event_json).status == 201);
}

TEST_CASE("deep and huge documents and absurd ruptures are refused by their limit, within the memory cap") {
    const CappedServer server(test::coarse_grid_toml);
    const auto refusal_of = [&](const std::string& body) {
        const auto reply = server.post("/events", body);
        return std::to_string(reply.status) + ' ' + reply.json().value("detail", "");
    };
    CHECK_CONTAINS(refusal_of(repeated("[[[[[", 3'000'000)), "400 JSON: nested deeper than 32");
    CHECK_CONTAINS(refusal_of("[" + repeated("[],", 3'000'000) + "0]"), "400 JSON: more than 2000000 values");
    CHECK_CONTAINS(refusal_of(repeated("<a>", 900'000) + repeated("</a>", 900'000)), "400 input: is none of the known");
    CHECK_CONTAINS(refusal_of(repeated("<a>", 3'000'000)), "400 XML: has more than 2000000 tags");

    const Json rectangle{{"strike_deg", 237}, {"dip_deg", 73}, {"length_km", 1e9}, {"width_km", 40}};
    CHECK_CONTAINS(refusal_of(event_with({{"rupture", rectangle}})), "rupture.length_km");
    const Json patch = Json::parse("[[26.5, 45.6, 90], [26.7, 45.8, 90], [26.6, 45.8, 120], [26.4, 45.6, 120]]");
    const auto rupture_of = [&](std::size_t count) {
        return event_with({{"rupture", {{"quadrilaterals", std::vector<Json>(count, patch)}}}});
    };
    CHECK_CONTAINS(refusal_of(rupture_of(10'000)), "1 to 100");
    CHECK_CONTAINS(refusal_of(replaced(rupture_of(1), "26.5", "126.5")), "past the limit of 500 km");
    CHECK(server.post("/events?wait=true", rupture_of(100)).json()["map_state"] == "published");

    const auto absurd_grid = test::run_vshake(
        {"serve", "--listen", "127.0.0.1:0", "--data-dir", server.folder() / "other", "--config",
         server.folder().write("absurd.toml", "[grid]\nstep_arcsec = 1\ncolumns = 20000\nrows = 20000\n")});
    CHECK(absurd_grid.exit_code == 2);
    CHECK_CONTAINS(absurd_grid.errors, "grid");
}

TEST_CASE("more uploads at once than the memory cap holds take turns, and an origin goes ahead of them") {
    const CappedServer server(test::on_coarse_grid("[server]\nrequest_timeout_s = 3600\n"));
    const std::string body = repeated(std::string(1000, ' '), 16'000);
    std::list<test::Socket> clients;
    for (int i = 0; i < 80; ++i) {
        clients.emplace_back(server.port())
            .send(fmt::format("POST /api/v1/events/none/observations HTTP/1.1\r\nAuthorization: Bearer {}\r\n{}\r\n",
                              test::test_token,
                              i % 4 == 0 ? fmt::format("Transfer-Encoding: chunked\r\n\r\n{:x}", body.size() + 1)
                                         : fmt::format("Content-Length: {}\r\n", body.size() + 8)) +
                  ' ');
    }
    CHECK(server.post("/events?wait=true", std::string(500'000, ' ') + std::string(test::event_json)).status == 201);
    std::list<std::future<std::string>> answers;
    for (auto& client : clients) {
        answers.push_back(std::async(std::launch::async, [&] {
            client.send(body);
            client.send("\r\n0\r\n\r\n");
            return client.read_until("\r\n");
        }));
    }
    for (auto& answer : answers) {
        CHECK(answer.get() == "HTTP/1.1 404 Not Found\r\n");
    }
}

TEST_CASE("an upload that finds no room in time is told to try again") {
    const test::TestServer server(test::on_coarse_grid("[server]\nrequest_timeout_s = 2\nmax_body_mb = 64\n"));
    std::list<test::Socket> clients;
    int refused = 0;
    for (int i = 0; i < 12; ++i) {  // three fit at a time, and each stalls for the whole of its time
        clients.emplace_back(server.port())
            .send(fmt::format(
                "POST /api/v1/events HTTP/1.1\r\nAuthorization: Bearer {}\r\nContent-Length: 64000000\r\n\r\n",
                test::test_token));
    }
    for (auto& client : clients) {
        refused += client.read_until("\r\n").starts_with("HTTP/1.1 503") ? 1 : 0;
    }
    CHECK(refused > 0);
}

TEST_CASE("readers can take neither the file descriptors that a map needs nor the places kept for writers") {
    test::TestServer server;
    server.stop(SIGKILL);
    server.start({"prlimit", "--nofile=400:400"});
    CHECK_CONTAINS(server.process().errors(), "allows 150 connections");
    std::list<test::Socket> streams;
    std::map<std::string, int> answers;
    for (int i = 0; i < 450; ++i) {
        streams.emplace_back(server.port()).send(get_request("/stream"));
        ++answers[streams.back().read_until("\r\n").substr(0, 12)];
    }
    CHECK(answers["HTTP/1.1 200"] == 150);
    CHECK(answers["HTTP/1.1 503"] == 300);
    CHECK(server.post("/events?wait=true", test::event_json).json()["map_state"] == "published");
}

TEST_CASE("a new map is built and served while a flood of tiles and derived products still waits") {
    const CappedServer server(test::coarse_grid_toml);
    constexpr int latest = 9;
    for (int version = 1; version <= latest; ++version) {
        server.post("/events?wait=true", event_with({{"magnitude", 6.5 + 0.1 * version}}));
    }
    test::allow_many_sockets();
    std::list<test::Socket> flood;
    const auto ask = [&](int version, const std::string& name) {
        flood.emplace_back(server.port()).send(get_request(fmt::format("/events/quake/maps/{}/{}", version, name)));
    };
    const std::vector<std::string> products = server.get("/events/quake/maps/1").json()["products"];
    for (int i = 0; i < 1500; ++i) {
        ask(latest - i % 3, fmt::format("tiles/pga/12/{}/{}.png", 2320 + i % 40, 1440 + i / 40));
    }
    for (int version = 1; version < latest; ++version) {
        for (const auto& product : products) {
            ask(version, product);
        }
    }
    CHECK(server.get("/events/quake/maps/latest/impact.json").status == 200);
    CHECK_FALSE(flood.back().has_input());

    CHECK(server.post("/events?wait=true", test::event_named("new")).json()["map_state"] == "published");
    CHECK(server.get("/events/new/maps/latest/intensity.tif").status == 200);
    CHECK_FALSE(std::ranges::all_of(flood, &test::Socket::has_input));
}

TEST_CASE("the inspection list is made while readers keep asking for a new map's tiles") {
    const test::TestServer server;
    server.post("/events?wait=true", test::event_json);
    constexpr int tile_count = 4000;
    std::atomic<int> asked = 0;
    std::atomic<bool> has_list = false;
    std::list<std::future<void>> readers;
    for (int reader = 0; reader < 30; ++reader) {
        readers.push_back(std::async(std::launch::async, [&] {
            for (int i = asked++; i < tile_count && !has_list; i = asked++) {
                server.get(fmt::format("/events/quake/maps/1/tiles/pga/12/{}/{}.png", 2300 + i % 100, 1430 + i / 100));
            }
        }));
    }
    test::eventually([&] { return asked > 100; });
    CHECK(server.call("GET", "/events/quake/maps/1/inspections.json").status == 200);
    has_list = true;
    CHECK(asked < tile_count);
}

TEST_CASE("a new map and the health checks go ahead of a flood of long lists") {
    const CappedServer server(test::coarse_grid_toml);
    std::string reports = "place,lon,lat,intensity\n";
    for (int i = 0; i < 5000; ++i) {
        reports += fmt::format("P{},26,45,6\n", i);
    }
    server.post("/events", event_with({{"magnitude", nullptr}}));
    CHECK(server.post("/events/quake/observations?wait=true", reports).json()["accepted"] == 5000);
    test::allow_many_sockets();
    std::list<test::Socket> flood;
    for (int i = 0; i < 1000; ++i) {
        flood.emplace_back(server.port()).send(get_request("/events/quake/observations"));
    }
    CHECK(server.post("/events?wait=true", test::event_named("new")).json()["map_state"] == "published");
    CHECK(server.get("/events/new/maps/latest/intensity.tif").status == 200);
    CHECK(server.get_at_root("/readyz").status == 200);
    CHECK_FALSE(flood.back().has_input());
}

TEST_CASE("readers who never read are dropped once their replies fill the allowance") {
    // Fine enough for the files to be larger than the kernel's buffers.
    const test::TestServer server(
        "[grid]\nstep_arcsec = 60\ncolumns = 613\nrows = 403\n"
        "[server]\nmax_unsent_mb = 1\nrequest_timeout_s = 3600\nmax_connections = 10\n");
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
    // Idle ones fill the limit by themselves, since an earlier sweep may have dropped some readers already.
    std::list<test::Socket> idle;
    for (int i = 0; i < 10; ++i) {
        idle.emplace_back(server.port());
    }
    CHECK(test::Socket(server.port()).read_to_end().empty());
    CHECK(oldest.count_to_end() < size);
}

TEST_CASE("a thousand requests for a product not yet made compute it once, and readers cannot fill the disk") {
    const test::TestServer server(test::on_coarse_grid("[storage]\nderived_mb = 1\n"));
    for (const char* magnitude : {"7.0", "7.1", "7.2"}) {
        server.post("/events?wait=true", replaced(std::string(test::event_json), "7.2", magnitude));
    }
    test::allow_many_sockets();
    std::list<test::Socket> readers;
    for (int i = 0; i < 1000; ++i) {
        readers.emplace_back(server.port());
    }
    for (const auto& reader : readers) {
        reader.send("HEAD /api/v1/events/quake/maps/latest/impact.json HTTP/1.1\r\nHost: x\r\n\r\n");
    }
    CHECK(std::ranges::all_of(readers,
                              [](test::Socket& reader) { return reader.read_until("\r\n") == "HTTP/1.1 200 OK\r\n"; }));
    CHECK_CONTAINS(server.get_at_root("/metrics").body, "vshake_derived_products_total 1\n");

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
