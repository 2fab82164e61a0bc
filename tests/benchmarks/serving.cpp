#include <fmt/core.h>

#include <csignal>
#include <list>

#include "core/base/stopwatch.hpp"
#include "tests/benchmarks/workload.hpp"
#include "tests/support/mock_service.hpp"
#include "tests/support/socket.hpp"

namespace vshake::benchmark {
namespace {

const std::vector<std::string> read_products{"info.json", "zones.geojson", "tiles/intensity/7/73/45.png"};

std::vector<std::string> wrk_command(const std::string& url, int seconds) {
    return {"wrk", "--threads", "2", "--connections", "64", "--duration", fmt::format("{}s", seconds), url};
}

double requests_per_second(const std::string& url) {
    const std::string output = test::run(wrk_command(url, 3)).output;
    if (output.find("Non-2xx") != std::string::npos || output.find("Requests/sec:") == std::string::npos) {
        throw std::runtime_error("wrk met errors: " + output);
    }
    return std::stod(output.substr(output.find("Requests/sec:") + 13));
}

/// Tuned for static files: a worker per core, sendfile, cached descriptors, no log, connections kept open.
std::string nginx_settings(const test::TemporaryFolder& folder, const std::string& address) {
    return fmt::format(R"(daemon off; worker_processes auto; pid {0}/pid; events {{}}
http {{ access_log off; sendfile on; tcp_nopush on; keepalive_requests 100000000; open_file_cache max=100;
client_body_temp_path {0}; proxy_temp_path {0}; fastcgi_temp_path {0}; uwsgi_temp_path {0}; scgi_temp_path {0};
server {{ listen {1} reuseport; root {0}; }} }})",
                       folder.path().string() + "/site", address);
}

void publish_usual_map(const test::TestServer& server) {
    server.post("/events", test::event_json);
    server.post("/events/quake/observations?wait=true", stations_csv(150));
}

}  // namespace

void measure_reads() {
    const test::TestServer server("");
    publish_usual_map(server);
    const test::TemporaryFolder folder;
    std::filesystem::permissions(folder.path(), std::filesystem::perms(0755));
    for (const auto& name : read_products) {
        folder.write("site/" + name, server.get("/events/quake/maps/latest/" + name).body);
    }
    const std::string nginx_url = test::MockService().url();  // a port that was just free
    test::Process nginx({"/usr/sbin/nginx", "-e", "stderr", "-c",
                         folder.write("nginx.conf", nginx_settings(folder, nginx_url.substr(7)))});
    test::eventually([&] { return test::http_request("GET", nginx_url + "/info.json").status == 200; },
                     std::chrono::seconds(10));
    for (const auto& name : read_products) {
        std::vector<std::pair<double, double>> pairs(3);
        std::ranges::generate(pairs, [&] {
            return std::pair(
                requests_per_second(fmt::format("{}/api/v1/events/quake/maps/latest/{}", server.url(), name)),
                requests_per_second(fmt::format("{}/{}", nginx_url, name)));
        });
        std::ranges::sort(pairs, {}, [](const auto& pair) { return pair.first / pair.second; });
        const auto [own, of_nginx] = pairs[1];
        report("Reads of " + name, fmt::format("{:.0f}/s, {:.2f} of nginx's {:.0f}/s", own, own / of_nginx, of_nginx),
               "0.5", own >= of_nginx / 2);
    }
    nginx.stop(SIGTERM);
}

void measure_streams() {
    constexpr int stream_count = 5000;
    test::allow_many_sockets();
    const test::TestServer server("");
    publish_usual_map(server);
    const double idle_ms = post_to_served_ms(server, 11);

    std::list<test::Socket> streams;
    for (int i = 0; i < stream_count; ++i) {
        streams.emplace_back(server.port()).send("GET /api/v1/stream HTTP/1.1\r\nHost: x\r\n\r\n");
        streams.back().read_until("event: status");
    }
    test::Process readers(wrk_command(server.url() + "/api/v1/events/quake/maps/latest/zones.geojson", 120));
    server.post("/events/quake/observations?wait=true", "station,lon,lat,pga_cm_s2\nNEW,27,46,200\n");
    const Stopwatch stopwatch;
    for (auto& stream : streams) {
        stream.read_until("event: map");
    }
    const double told_ms = stopwatch.elapsed().count();
    report("5,000 streams learn of a version, under wrk", fmt::format("{:.0f} ms", told_ms), "1,000 ms",
           told_ms <= 1000);
    const double loaded_ms = post_to_served_ms(server, 11);
    report("A new map, with those streams and wrk",
           fmt::format("{:.0f} ms, {:.1f} times idle", loaded_ms, loaded_ms / idle_ms), "3", loaded_ms <= 3 * idle_ms);
}

}  // namespace vshake::benchmark
