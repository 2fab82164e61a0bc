#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <map>
#include <optional>
#include <random>
#include <string>
#include <thread>
#include <vector>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "core/domain/geodesy.hpp"
#include "core/waveforms/packet_buffer.hpp"
#include "tests/benchmarks/workload.hpp"
#include "tests/support/seedlink_server.hpp"
#include "tests/support/synthetic_records.hpp"

namespace vshake::benchmark {
namespace {

constexpr int live_station_count = 200;
/// The stream starts this long before the origin, and the first part of it is already in the server's ring.
constexpr int before_origin_s = 680;
constexpr int backlog_s = 640;
constexpr int stream_length_s = before_origin_s + 330;

struct StreamedStation {
    std::string code;
    std::array<std::string, 3> records;  ///< of one second each
    double pga_cm_s2 = 0;
    int peak_second = 0;
    std::optional<double> latency_s;
    Json last_running = Json::object();
};

double processor_seconds(test::TestServer& server) {
    const std::string stat = read_file(fmt::format("/proc/{}/stat", server.process().id()));
    const auto fields = split(stat, ' ');
    return (std::stod(std::string(fields.at(13))) + std::stod(std::string(fields.at(14)))) /
           static_cast<double>(sysconf(_SC_CLK_TCK));
}

/// Synthetic: stations up to 400 km from a Vrancea earthquake, as far as Timișoara, each shaking from its S wave.
std::vector<StreamedStation> streamed_stations(const test::TemporaryFolder& inventory) {
    std::mt19937 random(1);
    std::vector<StreamedStation> stations(live_station_count);
    for (int i = 0; i < live_station_count; ++i) {
        StreamedStation& station = stations[i];
        const double km = 400 * std::sqrt(test::uniform(random, 0, 1));
        const double azimuth = test::uniform(random, 0, 7);
        station.code = fmt::format("S{:03}", i);
        station.pga_cm_s2 = 260 * std::exp(-km / 150 + test::uniform(random, -0.4, 0.4));
        inventory.write(station.code + ".xml",
                        test::synthetic_station_xml(
                            station.code, from_local_km({26.6, 45.7}, km * std::sin(azimuth), km * std::cos(azimuth))));
        for (int channel = 0; channel < 3; ++channel) {
            const auto samples = test::synthetic_shaking(3 * i + channel, station.pga_cm_s2 * (channel == 0 ? 1 : 0.7),
                                                         before_origin_s + std::hypot(km, 110) / 4.3, stream_length_s);
            station.records.at(channel) =
                test::synthetic_miniseed(station.code, std::string("HN") + "ENZ"[channel], samples);
            if (channel == 0) {
                station.peak_second = static_cast<int>(std::ranges::max_element(
                                                           samples, {}, [](double value) { return std::abs(value); }) -
                                                       samples.begin()) /
                                      100;
            }
        }
    }
    return stations;
}

void report_streamed(const std::vector<StreamedStation>& stations, const Json& finals) {
    std::vector<double> latencies;
    std::map<std::string, double> worst{{"pga_cm_s2", 0}, {"pgv_cm_s", 0}};
    for (std::size_t i = 0; i < stations.size(); ++i) {
        latencies.push_back(stations[i].latency_s.value_or(INFINITY));
        for (auto& [key, error] : worst) {
            error =
                std::max(error, std::abs(stations[i].last_running.value(key, 0.0) / finals.at(i).value(key, 1e-9) - 1));
        }
    }
    std::ranges::sort(latencies);
    const double slow_s = latencies[latencies.size() * 95 / 100];
    report("From a peak's packet to a served map, 95th percentile", fmt::format("{:.1f} s", slow_s), "3 s",
           slow_s <= 3);
    report("Live PGA and PGV against the final, at worst",
           fmt::format("{:.1f} %, {:.1f} %", 100 * worst["pga_cm_s2"], 100 * worst["pgv_cm_s"]), "5 %, 10 %",
           worst["pga_cm_s2"] <= 0.05 && worst["pgv_cm_s"] <= 0.1);
}

/// The server waits 50 ms before each reply, and before it starts the stream.
void measure_reconnection(test::SeedlinkServer& link) {
    link.round_trip = std::chrono::milliseconds(50);
    const int streams = link.streams_started;
    const UtcTime cut = now();
    link.cut_links();
    test::eventually([&] { return link.streams_started > streams; });
    const double taken_s = seconds_between(cut, now());
    report("200 stations streaming again after a cut, over a link of 50 ms", fmt::format("{:.2f} s", taken_s), "3 s",
           taken_s <= 3);
}

void measure_a_day_of_packets() {
    const std::string record = test::synthetic_miniseed("AAA", "HNE", test::synthetic_shaking(1, 1, 0, 1));
    PacketBuffer buffer;
    std::size_t after_an_hour = 0;
    for (int second = 0; second < 86'400; ++second) {
        const UtcTime time = test::vrancea_event().time + std::chrono::seconds(second + 1);
        buffer.add(test::shifted_records(record, std::chrono::seconds(second)), time,
                   [](const std::string&) { return true; });
        buffer.expire(time);
        after_an_hour = second == 3600 ? buffer.held_bytes() : after_an_hour;
    }
    report("One channel's buffer after an hour and a simulated day",
           fmt::format("{} and {} kB", after_an_hour / 1000, buffer.held_bytes() / 1000), "no growth",
           buffer.held_bytes() <= after_an_hour);
}

}  // namespace

void measure_live() {
    const test::TemporaryFolder inventory;
    auto stations = streamed_stations(inventory);
    test::SeedlinkServer link(test::ringserver_2020);
    test::TestServer server(fmt::format("[[seedlink]]\nname = 'synthetic'\naddress = '{}'\ninventory = '{}'\n",
                                        link.address(), inventory / ""));
    test::eventually([&] { return server.get_at_root("/readyz").json().value("self_test", "") == "passed"; });
    const UtcTime start = std::chrono::floor<std::chrono::seconds>(now()) - std::chrono::seconds(backlog_s);
    const std::jthread sender([&] {
        for (int second = 0; second < stream_length_s; ++second) {
            std::string records;
            for (const auto& station : stations) {
                for (const auto& channel : station.records) {
                    records += channel.substr(second * test::synthetic_record_bytes, test::synthetic_record_bytes);
                }
            }
            records = test::shifted_records(records, start - test::vrancea_event().time);
            std::this_thread::sleep_until(start + std::chrono::seconds(second + 1));
            link.publish(records);
        }
    });
    std::this_thread::sleep_until(start + std::chrono::seconds(backlog_s + 18));
    const double before_s = processor_seconds(server);
    std::this_thread::sleep_for(std::chrono::seconds(20));
    const double share = (processor_seconds(server) - before_s) / 20;
    report("200 live stations in quiet", fmt::format("{:.1f} % of one core", 100 * share), "10 %", share <= 0.1);

    measure_reconnection(link);

    std::this_thread::sleep_until(start + std::chrono::seconds(before_origin_s + 15));
    server.post("/events", replaced(std::string(test::event_json), "2026-01-01T00:00:00Z",
                                    format_time(start + std::chrono::seconds(before_origin_s))));
    for (int version = 1; now() < start + std::chrono::seconds(stream_length_s + 5);
         std::this_thread::sleep_for(std::chrono::milliseconds(20))) {
        const auto reply = server.get(fmt::format("/events/quake/maps/{}/stations.geojson", version));
        if (reply.status != 200) {
            continue;
        }
        ++version;
        const UtcTime served = now();
        const Json sites = reply.json();
        for (const auto& feature : sites["features"]) {
            const Json& site = feature["properties"];
            StreamedStation& station = stations.at(std::stoi(site["station"].get<std::string>().substr(4)));
            station.last_running = site.contains("peak_state") ? site : station.last_running;
            if (!station.latency_s && site.value("pga_cm_s2", 0.0) >= 0.95 * station.pga_cm_s2) {
                station.latency_s = seconds_between(start + std::chrono::seconds(station.peak_second + 1), served);
            }
        }
    }
    const Json event = server.settled("quake");
    report_streamed(stations, server.get("/events/quake/observations").json()["stations"]);
    double written_mb = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(server.data_dir())) {
        written_mb += entry.is_regular_file() ? static_cast<double>(entry.file_size()) / 1e6 : 0;
    }
    report("Stored for one large earthquake",
           fmt::format("{:.0f} MB in {} versions", written_mb, event["latest_map"]["version"].dump()), "150 MB",
           written_mb <= 150);
    const double peak_mb = memory_mb(server, "VmHWM");
    report("Memory, with a full buffer of uncompressed records", fmt::format("{:.0f} MB", peak_mb), "400 MB",
           peak_mb <= 400);
    measure_a_day_of_packets();
}

}  // namespace vshake::benchmark
