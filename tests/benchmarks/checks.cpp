#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <functional>
#include <limits>
#include <map>
#include <random>
#include <sstream>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include "core/base/stopwatch.hpp"
#include "tests/benchmarks/workload.hpp"
#include "tests/support/postgres_server.hpp"
#include "tests/support/samples.hpp"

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

/// By view, which is a county's code or RO: when its first, second and further places were marked, or shown as marked.
using MarkTimes = std::map<std::string, std::vector<UtcTime>>;

/// Synthetic: a quarter are teams sent, and the findings scatter by a degree about the map.
Json synthetic_check(const Json& place, std::mt19937& random) {
    const int level = std::clamp(degree_of(place["intensity"].get<double>() + test::uniform(random, -1, 1)) - 5, 0, 3);
    return {{"county", place["county_code"]},
            {"place", place["name"]},
            {"lon", place["lon"]},
            {"lat", place["lat"]},
            {"state", random() % 4 == 0 ? "team_sent" : std::array{"none", "slight", "damage", "heavy"}.at(level)},
            {"note", "A synthetic note of about the length that an officer would type."}};
}

/// Each county sends a check every 10 s, for ten minutes. One that has run out of places corrects them. A check is
/// dated by when it was due, so that a slow reply counts against those behind it.
MarkTimes send_checks(const test::TestServer& server, const std::map<std::string, std::vector<Json>>& by_county) {
    constexpr std::size_t rounds = 60;
    constexpr std::chrono::milliseconds round_time{10'000};
    std::mt19937 random(1);
    MarkTimes marked;
    UtcTime due = now();
    for (std::size_t round = 0; round < rounds; ++round) {
        for (const auto& [county, places] : by_county) {
            std::this_thread::sleep_until(due += round_time / std::ssize(by_county));
            server.post("/events/quake/checks", to_text(synthetic_check(places[round % places.size()], random)));
            if (round < places.size()) {
                marked[county].push_back(due);
                marked["RO"].push_back(due);
            }
        }
    }
    return marked;
}

/// Reads what web/tests/watch-checks.ts has printed.
MarkTimes times_shown(const std::string& output) {
    std::istringstream lines(output.substr(output.find("ready\n") + 6));
    MarkTimes shown;
    std::string view;
    std::size_t count = 0;
    for (std::int64_t time_ms = 0; lines >> view >> count >> time_ms;) {
        shown[view].resize(std::max(count, shown[view].size()), UtcTime(std::chrono::milliseconds(time_ms)));
    }
    return shown;
}

/// `stored_mb` gives the size of the store.
void measure_night_of_checks(const char* store, const std::string& settings_toml,
                             const std::function<double(const test::TestServer&)>& stored_mb) {
    const test::TestServer server(settings_toml);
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
    const double mb_before = stored_mb(server);
    const int versions_before = server.settled("quake")["latest_map"]["version"];

    const std::array<std::string, 3> views{"RO", "BZ", "DJ"};
    test::Process pages({"node", test::program_path().parent_path() / "web/tests/watch-checks.mjs", server.url(),
                         std::string(test::test_token), views[0], views[1], views[2]});
    if (!test::eventually([&] { return pages.output().find("ready\n") != std::string::npos; })) {
        throw std::runtime_error("the browser did not start: " + pages.errors());
    }
    const MarkTimes marked = send_checks(server, by_county);
    const int versions = server.settled("quake")["latest_map"]["version"].get<int>() - versions_before;
    MarkTimes shown = times_shown(pages.output());
    pages.stop(SIGINT);

    std::vector<double> delays_ms;
    for (const auto& view : views) {
        for (std::size_t i = 0; i < marked.at(view).size(); ++i) {
            delays_ms.push_back(i < shown[view].size()
                                    ? static_cast<double>((shown[view][i] - marked.at(view)[i]).count())
                                    : std::numeric_limits<double>::infinity());
        }
    }
    std::ranges::sort(delays_ms);
    report(fmt::format("From a check to {} open pages, on {}", views.size(), store),
           fmt::format("median {:.0f} ms, worst {:.0f} ms, of {}; {} versions, {:.0f} MB stored",
                       delays_ms[delays_ms.size() / 2], delays_ms.back(), delays_ms.size(), versions,
                       stored_mb(server) - mb_before),
           "2,000 ms", delays_ms.back() < 2000);
    const double checked_impact_ms = first_impact_ms(server, by_county["B"].at(0));
    report("A new version's impact.json, before and after those checks",
           fmt::format("{:.0f} ms, {:.2f} B; {:.0f} ms", plain_impact_ms, plain_impact_ms / baseline_ms(150),
                       checked_impact_ms),
           "100 ms", std::max(plain_impact_ms, checked_impact_ms) < 100);
}

}  // namespace

void measure_checks() {
    measure_night_of_checks("SQLite", "", [](const auto& server) { return megabytes_in(server.data_dir()); });
    test::PostgresServer database;
    const std::string url = database.url_of("checks");
    measure_night_of_checks("PostgreSQL", "[store]\nurl = '" + url + "'\n", [&](const auto&) {
        return std::stod(test::run({"psql", url, "-Atc", "SELECT pg_database_size(current_database())"}).output) / 1e6;
    });
}

}  // namespace vshake::benchmark
