#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <csignal>
#include <random>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include "core/base/text.hpp"
#include "tests/benchmarks/workload.hpp"
#include "tests/support/socket.hpp"

namespace vshake::benchmark {
namespace {

constexpr int flood_senders = 50;
constexpr int answers_per_second = 1000;
constexpr int flood_seconds = 100;
constexpr int settle_ms = 50;

/// Synthetic: people all over the country, who feel less the further they are from the epicentre.
std::string felt_request(int person, std::mt19937& random) {
    const double lon = test::uniform(random, 22, 29);
    const double lat = test::uniform(random, 43.8, 47.8);
    const double share =
        std::clamp(1 - std::hypot(0.7 * (lon - 26.6), lat - 45.7) / 3.5 + test::uniform(random, -0.15, 0.15), 0.0, 1.0);
    const std::string body = fmt::format(
        R"({{"id":"person{:016}","event_id":"quake","lon":{:.2f},"lat":{:.2f},"felt":1,"motion":{:.0f},"reaction":{:.0f},"shelf":{:.0f},"stand":{:.0f}}})",
        person, lon, lat, 5 * share, 5 * share, 3 * share, share);
    return fmt::format(
        "POST /api/v1/felt HTTP/1.1\r\nHost: here\r\nContent-Type: application/json\r\nX-Forwarded-For: "
        "198.51.100.{}\r\n"
        "Content-Length: {}\r\n\r\n{}",
        person % 250, body.size(), body);
}

std::string recent_event(const std::string& id, int minutes_ago) {
    return replaced(test::event_named(id), "2026-01-01T00:00:00Z",
                    format_time(now() - std::chrono::minutes(minutes_ago)));
}

/// These lie weeks back, so that no answer is theirs.
double first_map_ms(const test::TestServer& server, int runs, std::chrono::milliseconds pause = {}) {
    static int number = 0;
    std::vector<double> times;
    for (int run = 0; run < runs; ++run) {
        ++number;
        times.push_back(median_ms(1, [&](int) {
            server.post("/events?wait=true", recent_event(fmt::format("other{}", number), 20'000 + 60 * number));
        }));
        std::this_thread::sleep_for(pause);
    }
    std::ranges::sort(times);
    return times[times.size() / 2];
}

void measure_wait_behind_update(const test::TestServer& server, int report_count, double baseline) {
    const std::string id = fmt::format("crowded{}", report_count);
    const std::string observations = "/events/" + id + "/observations";
    server.post("/events?wait=true", recent_event(id, report_count));
    server.post(observations, stations_csv(150));
    server.post(observations + "?wait=true", felt_reports_csv(report_count - 10));
    const auto one_more = [&](int run, const char* query) {
        server.post(observations + query, fmt::format("place,lon,lat,intensity\nP{},26,45,7\n", run));
    };
    const double update_ms = median_ms(5, [&](int run) { one_more(run, "?wait=true"); });
    if (server.settled(id)["latest_map"]["changes"] != Json::array({"1 report added"})) {
        throw std::runtime_error("the report made no version");
    }
    report(fmt::format("One more on top of {} posted reports", report_count),
           fmt::format("{:.0f} ms, {:.2f} B", update_ms, update_ms / baseline), "B/2", update_ms <= baseline / 2);
    std::vector<double> next_ms;
    for (int run = 5; run < 10; ++run) {
        // The update starts once its input has settled, and the earthquake comes at a later point of it each time.
        one_more(run, "");
        std::this_thread::sleep_for(std::chrono::duration<double, std::milli>(settle_ms + update_ms * (run - 5) / 6));
        next_ms.push_back(first_map_ms(server, 1));
        server.settled(id);
    }
    const double slowest_ms = std::ranges::max(next_ms);
    report("A new earthquake during that update, at worst",
           fmt::format("{:.0f} ms, {:.2f} B", slowest_ms, slowest_ms / baseline), "B/3", slowest_ms <= baseline / 3);
}

void measure_wait_at_the_limits(const test::TestServer& server, double baseline) {
    server.post("/events/crowded100000/observations", synthetic_stations_csv(2850, test::vrancea_event()));
    std::this_thread::sleep_for(std::chrono::seconds(1));
    const double next_ms = first_map_ms(server, 3);
    const bool was_busy = server.get("/events/crowded100000").json()["map_state"] == "pending";
    report("... and beside 3,000 stations and those reports",
           fmt::format("{:.0f} ms, {:.2f} B", next_ms, next_ms / baseline), "no wait for it", was_busy);
}

}  // namespace

void measure_flood() {
    const double baseline = baseline_ms(150);
    test::TestServer server("[felt]\nenabled = true\n");
    test::eventually([&] { return server.get_at_root("/readyz").json().value("self_test", "") == "passed"; });
    server.post("/events", recent_event("quake", 2));
    server.post("/events/quake/observations?wait=true", stations_csv(150));
    const double idle_ms = first_map_ms(server, 5);

    std::atomic<int> stored = 0;
    std::vector<double> read_ms;
    double busy_ms = 0;
    const auto start = std::chrono::steady_clock::now();
    {
        std::vector<std::jthread> threads;
        threads.reserve(flood_senders + 1);
        for (int sender = 0; sender < flood_senders; ++sender) {
            threads.emplace_back([&, sender] {
                std::mt19937 random(sender);
                test::Socket socket(server.port());
                for (int person = sender; person < answers_per_second * flood_seconds; person += flood_senders) {
                    std::this_thread::sleep_until(start +
                                                  std::chrono::milliseconds(person * 1000L / answers_per_second));
                    socket.send(felt_request(person, random));
                    stored += socket.read_until("}").find("\"stored\":true") != std::string::npos ? 1 : 0;
                }
            });
        }
        threads.emplace_back([&] {
            for (; std::chrono::steady_clock::now() < start + std::chrono::seconds(flood_seconds);
                 std::this_thread::sleep_for(std::chrono::milliseconds(50))) {
                read_ms.push_back(median_ms(1, [&](int) { server.get("/events/other1"); }));
            }
        });
        busy_ms = first_map_ms(server, 9, std::chrono::seconds(9));
    }
    const double taken_s = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    const double peak_mb = memory_mb(server, "VmHWM");
    server.stop(SIGKILL);
    server.start();
    int kept = 0;
    test::eventually([&] { return (kept = server.call("GET", "/events/quake/felt").json()["answers"]) > 0; });
    report(
        "100,000 answers",
        fmt::format("{} acknowledged in {:.1f} s, {} there after a kill; {:.0f} MB", stored.load(), taken_s, kept,
                    peak_mb),
        "all, in 100 s; 500 MB",
        kept == answers_per_second * flood_seconds && stored == kept && taken_s < flood_seconds + 1 && peak_mb < 500);
    std::ranges::sort(read_ms);
    const double slow_ms = read_ms[read_ms.size() * 99 / 100];
    report("Meanwhile, an origin, and a read at the 99th percentile",
           fmt::format("{:.1f} times idle; {:.0f} ms", busy_ms / idle_ms, slow_ms), "2; 50 ms",
           busy_ms <= 2 * idle_ms && slow_ms < 50);
    server.settled("quake");
    const double update_ms = post_to_served_ms(server, 5);
    report("A version with those 100,000 answers", fmt::format("{:.0f} ms, {:.2f} B", update_ms, update_ms / baseline),
           "B/2", update_ms <= baseline / 2);
}

void measure_reports() {
    const double baseline = baseline_ms(150);
    const test::TestServer server(fmt::format("[server]\nsettle_ms = {}\n", settle_ms));
    test::eventually([&] { return server.get_at_root("/readyz").json().value("self_test", "") == "passed"; });
    measure_wait_behind_update(server, 60'000, baseline);
    measure_wait_behind_update(server, 100'000, baseline);
    measure_wait_at_the_limits(server, baseline);
}

}  // namespace vshake::benchmark
