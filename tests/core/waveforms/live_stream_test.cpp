#include <algorithm>
#include <numeric>
#include <random>

#include "core/records/measured_station.hpp"
#include "core/records/running_peaks.hpp"
#include "core/waveforms/packet_buffer.hpp"
#include "core/waveforms/seedlink_reader.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/samples.hpp"
#include "tests/support/synthetic_records.hpp"

namespace vshake {
namespace {

const UtcTime stream_start = test::vrancea_event().time;

std::vector<std::string> records_of_seconds(int count, const std::string& channel = "HNE") {
    const std::string bytes = test::synthetic_miniseed("AAA", channel, test::synthetic_shaking(1, 50, 1, count));
    std::vector<std::string> records;
    for (std::size_t at = 0; at < bytes.size(); at += test::synthetic_record_bytes) {
        records.push_back(bytes.substr(at, test::synthetic_record_bytes));
    }
    return records;
}

bool is_any_channel(const std::string& /*channel*/) {
    return true;
}

}  // namespace

TEST_CASE("frames of any length are found in any pieces, and junk or a cut frame costs only itself") {
    auto records = records_of_seconds(6);
    records[1][54] = 12;  // blockette 1000 now says 4,096 bytes
    records[1].resize(4096);
    const std::string stream = "SL000001" + records[0] + "SL000002" + records[1] + "SLSL junk END" + "SL000003" +
                               records[2].substr(0, 200) + "SL000004" + records[3] + "SLINFO  " + records[4] +
                               "SL000005" + records[5];
    std::mt19937 random(1);
    for (const std::size_t longest : {1, 7, 600, 10'000}) {
        SeedlinkReader reader;
        std::vector<std::string> found;
        for (std::size_t at = 0, size = 0; at < stream.size(); at += size) {
            size = 1 + random() % longest;
            for (const auto& frame : reader.feed(std::string_view(stream).substr(at, size))) {
                found.push_back(frame.kind == SeedlinkFrame::Kind::data ? frame.record : "info");
            }
        }
        CHECK(found == std::vector<std::string>{records[0], records[1], records[3], "info", records[5]});
        CHECK(reader.junk_bytes() == 13 + 208);
        CHECK(reader.feed("END").at(0).kind == SeedlinkFrame::Kind::end);
    }
}

TEST_CASE("real servers' answers to INFO are told from waveforms") {
    REQUIRE_SHARED_DATA();
    for (const std::string name : {"geofon", "iris"}) {
        const auto frames = SeedlinkReader().feed(test::read_shared("data/seedlink/info_packet_" + name + ".slink"));
        CHECK(frames.at(0).kind == SeedlinkFrame::Kind::info);
    }
}

TEST_CASE("the buffer gives each record once and in order, however they came, and forgets them in time") {
    const auto records = records_of_seconds(40);
    auto shuffled = records;
    shuffled.insert(shuffled.end(), records.begin(), records.end());
    std::ranges::shuffle(shuffled, std::mt19937(2));
    PacketBuffer buffer;
    const UtcTime time = stream_start + std::chrono::seconds(41);
    for (const auto& record : shuffled) {
        buffer.add(record, time, is_any_channel);
    }
    CHECK(buffer.records("XX.AAA..HNE", stream_start, time) ==
          std::accumulate(records.begin(), records.end(), std::string()));
    buffer.expire(time + std::chrono::minutes(10));
    CHECK(buffer.held_bytes() == 40 * test::synthetic_record_bytes);
    CHECK(buffer.state("XX.AAA..HNE").fault.empty());
    buffer.expire(time + std::chrono::minutes(12));
    CHECK(buffer.held_bytes() == 0);
}

TEST_CASE("a gap and a far-future time are reported, on their own channel alone") {
    PacketBuffer buffer;
    const UtcTime time = stream_start + std::chrono::seconds(41);
    for (const auto* channel : {"HNE", "HNN", "HNZ"}) {
        auto records = records_of_seconds(40, channel);
        if (channel[2] == 'E') {
            records.erase(records.begin() + 10);
        } else if (channel[2] == 'N') {
            records.back()[21] = static_cast<char>(records.back()[21] + 20);  // twenty years on
        }
        for (const auto& record : records) {
            buffer.add(record, time, is_any_channel);
        }
    }
    buffer.expire(time);
    CHECK(buffer.state("XX.AAA..HNE").fault == "gap");
    CHECK(buffer.state("XX.AAA..HNN").fault == "clock");
    CHECK(buffer.state("XX.AAA..HNN").newest == stream_start + std::chrono::seconds(39));
    CHECK(buffer.state("XX.AAA..HNZ").fault.empty());
}

TEST_CASE("a running peak never overshoots, and ends within 5 % of the final PGA and 10 % of the PGV") {
    const Location location{26.6, 45.7};
    const Arrivals arrivals = arrivals_at(location, test::vrancea_event(), {});
    for (unsigned seed = 1; seed <= 3; ++seed) {
        const auto traces_until = [&](double seconds) {
            std::vector<ListedTrace> traces;
            for (const auto* channel : {"HNE", "HNN"}) {
                auto samples = test::synthetic_shaking(2 * seed + traces.size(), 100);
                samples.resize(static_cast<std::size_t>(100 * seconds));
                TraceHeader header = header_of_channel("stream", {"XX", "AAA", "", channel});
                header.location = location;
                traces.push_back({header, [samples](const auto&) {
                                      return Trace{stream_start, 0.01, samples, Processing::raw};
                                  }});
            }
            return traces;
        };
        const Station whole = measure_station(traces_until(120), test::vrancea_event(), {}).station;
        CHECK_FALSE(running_peaks(traces_until(25), arrivals, {}));
        for (const double seconds : {31.3, 33.1, 34.7, 37.9, 45.0, 70.0}) {
            const Station so_far = running_peaks(traces_until(seconds), arrivals, {}).value();
            for (const auto& [peak, tolerance] : {std::pair{Quantity::pga, 0.05}, {Quantity::pgv, 0.1}}) {
                const double share = so_far.motion[peak].value() / whole.motion[peak].value();
                CHECK(share < 1 + tolerance);
                CHECK((seconds < 45 || share > 1 - tolerance));
            }
            CHECK(so_far.peak_state == (seconds < 70 ? PeakState::growing : PeakState::provisional));
        }
    }
}

}  // namespace vshake
