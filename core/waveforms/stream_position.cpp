#include "core/waveforms/stream_position.hpp"

#include <algorithm>

namespace vshake {
namespace {

/// Covers records that were still on their way, out of order, when the link died.
constexpr std::chrono::seconds resume_margin{15};
/// A server resumes by number however long ago that was, and hours of old packets would hold up the new ones.
constexpr auto longest_resumed_break = 2 * packet_lifetime;
/// One sample at 20 Hz. Records that lie closer than this follow each other.
constexpr std::chrono::milliseconds join_tolerance{50};
constexpr std::uint32_t sequence_mask = 0xFF'FFFF;

}  // namespace

void StreamGap::fill(const ReceivedPacket& packet) {
    if (packet.start <= from + join_tolerance) {
        from = std::max(from, packet.end);
    }
}

bool StreamGap::is_filled() const {
    return to <= from + join_tolerance;
}

bool StreamPosition::open_link(UtcTime now) {
    if (last_ && now - last_->arrival > longest_resumed_break) {
        *this = StreamPosition(history_);
    }
    ++link_;
    opened_ = now;
    last_before_break_ = last_;
    return !last_;
}

ResumePoint StreamPosition::resume_point(const std::string& station, UtcTime now) const {
    if (!last_before_break_) {
        // A first link asks for the recent past too, since an earthquake may be in progress, or its origin may still
        // arrive.
        return {now - history_};
    }
    // A dead station gets the time of the break, since ringserver would replay every station from an earlier one.
    ResumePoint point{std::max(last_before_break_->start - resume_margin, now - history_)};
    if (const auto held = stations_.find(station); held != stations_.end()) {
        const LastPacket& last = held->second.last;
        point.from = was_live(last.arrival) ? last.start : point.from;
        point.sequence = (last.sequence + 1) & sequence_mask;
    }
    return point;
}

std::optional<StreamGap> StreamPosition::note(const ReceivedPacket& packet, std::uint32_t sequence, UtcTime now) {
    last_ = {sequence, packet.start, now};
    StationPosition& station = stations_[station_of_channel(packet.channel)];
    station = {*last_, std::min(station.oldest_end, packet.end), std::max(station.newest_end, packet.end)};
    ChannelPosition& channel = channels_.try_emplace(packet.channel, ChannelPosition{.link = link_}).first->second;
    const StreamGap gap{std::max(channel.newest_end, now - history_), packet.start, was_live(channel.arrival)};
    const bool is_first = channel.link != link_;
    channel = {std::max(channel.newest_end, packet.end), now, link_};
    return is_first && !gap.is_filled() ? std::optional(gap) : std::nullopt;
}

bool StreamPosition::is_silent(const std::string& station, UtcTime now) const {
    const auto held = stations_.find(station);
    return held == stations_.end() || now - held->second.newest_end > silent_after;
}

bool StreamPosition::has_replayed_history() const {
    return 2 * std::ranges::count_if(
                   stations_, [&](const auto& entry) { return opened_ - entry.second.oldest_end > silent_after; }) >
           std::ssize(stations_);
}

}  // namespace vshake
