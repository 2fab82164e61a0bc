#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <filesystem>
#include <map>
#include <random>
#include <string>
#include <thread>
#include <vector>

#include "core/base/stopwatch.hpp"
#include "tests/benchmarks/workload.hpp"
#include "tests/support/samples.hpp"
#include "tests/support/socket.hpp"

namespace vshake::benchmark {
namespace {

constexpr const char* latest_impact = "/events/quake/maps/latest/impact.json";

double megabytes_in(const std::string& folder) {
    double bytes = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
        const bool is_kept = entry.is_regular_file() && entry.path().string().find("/derived/") == std::string::npos;
        bytes += is_kept ? static_cast<double>(entry.file_size()) : 0;
    }
    return bytes / 1e6;
}

/// Each run publishes a version, so that the file is made anew.
double first_impact_ms(const test::TestServer& server, const Json& place) {
    std::vector<double> times;
    for (int run = 0; run < 7; ++run) {
        const Json check{{"county", place["county_code"]},
                         {"place", place["name"]},
                         {"state", run % 2 == 0 ? "team_sent" : "withdrawn"}};
        server.post("/events/quake/checks?wait=true", to_text(check));
        const Stopwatch stopwatch;
        server.get(latest_impact);
        times.push_back(stopwatch.elapsed().count());
    }
    std::ranges::sort(times);
    return times[times.size() / 2];
}

}  // namespace

void measure_checks() {
    constexpr int rounds = 60;
    constexpr std::chrono::milliseconds round_time{10'000};
    const test::TestServer server("");
    server.post("/events", test::event_json);
    server.post("/events/quake/observations?wait=true", stations_csv(150));
    std::map<std::string, std::vector<Json>> by_county;
    for (const Json places = server.get("/events/quake/maps/latest/places.json").json();
         const auto& place : places["places"]) {
        if (place["county_code"].is_string()) {
            by_county[place["county_code"]].push_back(place);
        }
    }
    const double plain_impact_ms = first_impact_ms(server, by_county["B"].at(0));
    const double mb_before = megabytes_in(server.data_dir());
    const int versions_before = server.settled("quake")["latest_map"]["version"];

    test::Socket stream(server.port());
    stream.send("GET /api/v1/stream HTTP/1.1\r\nHost: x\r\n\r\n");
    stream.read_until("event: status");
    std::mt19937 random(1);
    std::vector<double> delays_ms;
    auto due = std::chrono::steady_clock::now();
    for (int round = 0; round < rounds; ++round) {
        for (const auto& [county, places] : by_county) {
            std::this_thread::sleep_until(due += round_time / std::ssize(by_county));
            // Synthetic: a quarter are teams sent, and the findings scatter by a degree about the map.
            const Json& place = places[round % places.size()];
            const int level =
                std::clamp(degree_of(place["intensity"].get<double>() + test::uniform(random, -1, 1)) - 5, 0, 3);
            const Json check{
                {"county", county},
                {"place", place["name"]},
                {"lon", place["lon"]},
                {"lat", place["lat"]},
                {"state", random() % 4 == 0 ? "team_sent" : std::array{"none", "slight", "damage", "heavy"}.at(level)},
                {"note", "A synthetic note of about the length that an officer would type."}};
            server.post("/events/quake/checks", to_text(check));
            stream.read_until("event: check\n");
            delays_ms.push_back(
                std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - due).count());
        }
    }
    const int versions = server.settled("quake")["latest_map"]["version"].get<int>() - versions_before;
    std::ranges::sort(delays_ms);
    report(
        fmt::format("From a check to the stream, for {} in ten minutes", delays_ms.size()),
        fmt::format("median {:.0f} ms, worst {:.0f} ms; {} versions, {:.0f} MB stored", delays_ms[delays_ms.size() / 2],
                    delays_ms.back(), versions, megabytes_in(server.data_dir()) - mb_before),
        "2,000 ms", delays_ms.back() < 2000);
    const double checked_impact_ms = first_impact_ms(server, by_county["B"].at(0));
    report("A new version's impact.json, before and after those checks",
           fmt::format("{:.0f} ms, {:.2f} B; {:.0f} ms", plain_impact_ms, plain_impact_ms / baseline_ms(150),
                       checked_impact_ms),
           "100 ms", std::max(plain_impact_ms, checked_impact_ms) < 100);
}

}  // namespace vshake::benchmark
