#pragma once

#include <chrono>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/waveforms/miniseed_record.hpp"
#include "core/waveforms/station_xml.hpp"

namespace vshake {

/// A little over ten minutes, so that an origin ten minutes late still finds the quiet before its P wave.
inline constexpr std::chrono::minutes packet_lifetime{11};

/// A station whose newest samples are older than this counts as silent.
inline constexpr std::chrono::seconds silent_after{60};

/// What is known of one channel's stream.
struct ChannelState {
    std::optional<UtcTime> newest;  ///< the end of its newest samples
    double latency_s = 0;           ///< how old those were when they came
    double peak_counts = 0;         ///< in their record, about its mean
    std::string fault;              ///< a code: gap, clock, corrupt, clipped, spike, calibration, dead or flood
    UtcTime fault_time;
};

/// What the buffer made of one record.
struct ReceivedPacket {
    std::string channel;  ///< NET.STA.LOC.CHA
    UtcTime start;
    UtcTime end;
    double peak_counts = 0;   ///< about its mean; 0 for a repeat
    std::string why_useless;  ///< empty for a waveform of a wanted channel, even if the buffer already had it
};

/// The last minutes of each channel, as the miniSEED records that came, in order of time. A fault costs only the
/// channel that has it. Safe to share between threads.
class PacketBuffer {
public:
    /// A channel at 2,000 Hz takes less.
    static constexpr std::size_t max_channel_bytes = std::size_t{8} << 20;

    ReceivedPacket add(std::string_view record, UtcTime now, const std::function<bool(const std::string&)>& is_wanted);
    /// Drops what is older than packet_lifetime.
    void expire(UtcTime now);

    enum class Span {
        all,
        unbroken,  ///< only the run without gaps or faults that holds `anchor`
    };

    /// Gives the records that overlap the window, end to end.
    std::string records(const std::string& channel, UtcTime from, UtcTime to, Span span = Span::all,
                        UtcTime anchor = {}) const;

    struct Extent {
        std::size_t records = 0;
        UtcTime end;
    };

    Extent extent(const std::string& channel, UtcTime from, UtcTime to) const;
    ChannelState state(const std::string& channel) const;
    std::size_t held_bytes() const;

private:
    struct Packet {
        std::int64_t start_us;
        std::int64_t end_us;
        float step_us;
        bool is_faulty;
        /// A record's size is a power of two. With a string's terminator, the allocator would round it far up.
        std::vector<char> record;
    };

    struct Stream {
        std::deque<Packet> packets;
        std::size_t bytes = 0;
        ChannelState state;
    };

    /// Visits the packets that overlap the window, while the visitor returns true.
    void visit(const std::string& channel, UtcTime from, UtcTime to,
               const std::function<bool(const Packet&)>& visitor) const;

    mutable std::mutex mutex_;
    std::map<std::string, Stream> streams_;
};

}  // namespace vshake
