#pragma once

// How far one SeedLink server's stream has got, and so what to ask it for after a break. It touches no socket or clock.
//
// A request to resume gives both a sequence number and a time, since each alone fails on some server. SeisComP numbers
// each station's packets separately, and drops those before the time. ringserver numbers all packets in one sequence.
// It resumes from the newest number whose packet starts in the second given with it, or else from the earliest time of
// any station. Its versions 4.1.0 to 4.5.0 ignore times.

#include <chrono>
#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "core/waveforms/packet_buffer.hpp"

namespace vshake {

struct ResumePoint {
    UtcTime from;
    std::optional<std::uint32_t> sequence;  ///< of the first packet that is wanted
};

/// Samples that a channel lacks between the end of one link and the start of the next.
struct StreamGap {
    UtcTime from;
    UtcTime to;
    bool was_station_live = false;  ///< it was sending until the link broke, so the break is the likely cause

    /// Narrows the gap by a record that comes later. Records come in order, so only its start is moved.
    void fill(const ReceivedPacket& packet);
    bool is_filled() const;
};

class StreamPosition {
public:
    /// `history` is how far back the first link asks.
    explicit StreamPosition(std::chrono::seconds history = packet_lifetime) : history_(history) {}

    /// Call it before asking where a new link should resume. Gives true if that link starts afresh.
    bool open_link(UtcTime now);
    ResumePoint resume_point(const std::string& station, UtcTime now) const;
    /// Takes a usable record. Gives the gap before it, if it is its channel's first on this link and leaves one.
    std::optional<StreamGap> note(const ReceivedPacket& packet, std::uint32_t sequence, UtcTime now);

    bool is_silent(const std::string& station, UtcTime now) const;
    /// True if most of the stations heard have sent samples that were already a minute old when the link was opened.
    bool has_replayed_history() const;

private:
    struct LastPacket {
        std::uint32_t sequence = 0;
        UtcTime start;
        UtcTime arrival;
    };

    struct StationPosition {
        LastPacket last;
        UtcTime oldest_end = UtcTime::max();
        UtcTime newest_end;
    };

    struct ChannelPosition {
        UtcTime newest_end;
        UtcTime arrival;
        int link = 0;
    };

    /// True for what was still arriving when the last link broke.
    bool was_live(UtcTime arrival) const {
        return last_before_break_ && last_before_break_->arrival - arrival < silent_after;
    }

    std::chrono::seconds history_;
    int link_ = 0;
    UtcTime opened_;
    std::optional<LastPacket> last_;
    std::optional<LastPacket> last_before_break_;
    std::map<std::string, StationPosition> stations_;
    std::map<std::string, ChannelPosition> channels_;
};

}  // namespace vshake
