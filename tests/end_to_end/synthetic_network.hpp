#pragma once

// A synthetic network, for the tests that send waveforms over real sockets. Each earthquake lies a few minutes back, so
// that it plays as fast as it can be sent.

#include <algorithm>
#include <future>
#include <map>
#include <utility>

#include "core/base/text.hpp"
#include "core/waveforms/trace.hpp"
#include "tests/support/catalogues.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/seedlink_server.hpp"
#include "tests/support/synthetic_records.hpp"
#include "tests/support/test_server.hpp"

namespace vshake::test {

/// Four synthetic stations around the epicentre. Their shaking starts 30 s after the origin, and peaks at about 34 s.
struct SyntheticNetwork {
    explicit SyntheticNetwork(int seconds_ago)
        : origin(std::chrono::floor<std::chrono::seconds>(now()) - std::chrono::seconds(seconds_ago)) {
        for (const auto& [code, pga] : pga_of) {
            folder.write(code + ".xml", synthetic_station_xml(code, {26.3 + pga / 400, 45.6}));
        }
    }

    std::string records(const std::string& code, int from_s, int to_s,
                        const std::vector<std::string>& channels = {"HNE", "HNN", "HNZ"}) const {
        std::string bytes;
        for (const auto& channel : channels) {
            const auto all = synthetic_shaking(channel[2] + code[0], channel == "HNE" ? pga_of.at(code) : 80, 90, 300);
            bytes += synthetic_miniseed(
                code, channel, {all.begin() + 100L * (from_s + 60), all.begin() + 100L * (to_s + 60)}, from_s + 60);
        }
        return shifted_records(bytes, origin - std::chrono::seconds(60) - vrancea_event().time);
    }

    /// Eight minutes of one station, with a second shock whose origin is `later_s` after the first's.
    std::string two_shocks(const std::string& code, double first_pga, double second_pga, int later_s) const {
        std::string bytes;
        for (const std::string channel : {"HNE", "HNN", "HNZ"}) {
            auto samples = synthetic_shaking(channel[2], first_pga, 60, 480);
            std::ranges::transform(samples, synthetic_shaking(channel[2] + 1, second_pga, 60 + later_s, 480),
                                   samples.begin(), std::plus());
            bytes += synthetic_miniseed(code, channel, samples);
        }
        return shifted_records(bytes, origin - std::chrono::seconds(30) - vrancea_event().time);
    }

    void publish(SeedlinkServer& server, int from_s, int to_s, const std::string& except = "") const {
        for (const auto& entry : pga_of) {
            server.publish(entry.first == except ? "" : records(entry.first, from_s, to_s));
        }
    }

    /// Adds stations S000, S001 and so on to the inventory. Each shakes as AAA does.
    void add_stations(int count, const std::string& attributes = "") {
        for (int i = 0; i < count; ++i) {
            const std::string code = fmt::format("S{:03}", i);
            pga_of[code] = pga_of.at("AAA");
            folder.write(code + ".xml", replaced(synthetic_station_xml(code, {26.6, 45.7 + i / 1e4}), "<Station ",
                                                 "<Station " + attributes + ' '));
        }
    }

    std::string toml(const std::string& name, const SeedlinkServer& server, double timeout_s = 1.5) const {
        return fmt::format("[[seedlink]]\nname = '{}'\naddress = '{}'\ninventory = '{}'\ntimeout_s = {}\n", name,
                           server.address(), folder / "", timeout_s);
    }

    std::string archive_toml(const MockService& archive) const {
        return fmt::format(
            "[[waveforms]]\nname = 'node'\nfirst_interval_s = 0.05\nurl = '{}/fdsnws/dataselect/1/query'\n"
            "inventory = '{}'\n",
            archive.url(), folder / "");
    }

    std::string event_json(const std::string& id = "quake", int later_s = 0,
                           const std::string& magnitude = "7.2") const {
        return replaced(replaced(replaced(std::string(test::event_json), "quake", id), "7.2", magnitude),
                        "2026-01-01T00:00:00Z", format_time(origin + std::chrono::seconds(later_s)));
    }

    std::map<std::string, double> pga_of{{"AAA", 100}, {"BBB", 140}, {"CCC", 180}, {"DDD", 220}};
    UtcTime origin;
    TemporaryFolder folder;
};

/// Waits until that many stations are in that state, and gives all by code.
inline std::map<std::string, Json> stations_once(const TestServer& server, std::size_t count,
                                                 const std::string& state) {
    std::map<std::string, Json> stations;
    const bool has_come = eventually([&] {
        const Json observations = server.get("/events/quake/observations").json();
        stations.clear();
        for (const auto& station : observations["stations"]) {
            // Peaks that waited for the origin are listed beside those that were measured for it.
            if (station.value("source", "") != "live, before the origin") {
                stations[station["station"]] = station;
            }
        }
        return std::cmp_equal(std::ranges::count_if(stations,
                                                    [&](const auto& entry) {
                                                        return entry.second.value("peak_state", "complete") == state &&
                                                               !entry.second.contains("fault");
                                                    }),
                              count);
    });
    REQUIRE_MESSAGE(has_come, state, ": ", Json(stations).dump());
    return stations;
}

/// Waits until that many stations' samples reach that second of the earthquake.
inline void wait_for_samples(const TestServer& server, const SyntheticNetwork& network, std::size_t stations,
                             int second) {
    REQUIRE(eventually([&] {
        const Json live = server.get("/live").json();
        return std::cmp_equal(stations, std::ranges::count_if(live["stations"], [&](const Json& station) {
                                  return !station["age_s"].is_null() &&
                                         seconds_between(network.origin,
                                                         parse_time("time", live["time"].get<std::string>())) -
                                                 station["age_s"].get<double>() >
                                             second - 1;
                              }));
    }));
}

/// Gives that feed's entry in the status.
inline Json feed_status(const TestServer& server, const std::string& name) {
    const Json feeds = server.get("/status").json()["feeds"];
    return *std::ranges::find_if(feeds, [&](const Json& feed) { return feed["name"] == name; });
}

/// Runs the test once for each kind of SeedLink server. They run side by side, since they mostly wait.
template <typename Test>
void under_all_habits(const Test& test) {
    std::vector<std::future<void>> runs;
    runs.reserve(all_seedlink_habits.size());
    for (const auto& habits : all_seedlink_habits) {
        runs.push_back(std::async(std::launch::async, [&test, &habits] {
            INFO(std::string(habits.greeting));
            test(habits);
        }));
    }
    for (auto& run : runs) {
        run.get();
    }
}

}  // namespace vshake::test
