#include "core/waveforms/packet_buffer.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/text.hpp"

namespace vshake {
namespace {

/// If a record is dated further ahead than this, its station's clock is wrong, and it must not count as the channel's
/// newest.
constexpr std::chrono::seconds max_clock_lead{30};
/// Records that come out of order fill their holes within this time.
constexpr std::chrono::seconds reorder_time{20};

std::int64_t microseconds_of(UtcTime time) {
    return std::chrono::microseconds(time.time_since_epoch()).count();
}

UtcTime time_at_us(std::int64_t microseconds) {
    return UtcTime(std::chrono::milliseconds(microseconds / 1000));
}

double peak_about_mean(const std::vector<double>& counts) {
    if (counts.empty()) {
        return 0;
    }
    const double mean = std::reduce(counts.begin(), counts.end()) / static_cast<double>(counts.size());
    const auto [lowest, highest] = std::ranges::minmax(counts);
    return std::isfinite(mean) ? std::max(highest - mean, mean - lowest) : 0;
}

}  // namespace

ReceivedPacket PacketBuffer::add(std::string_view record, UtcTime now,
                                 const std::function<bool(const std::string&)>& is_wanted) {
    const auto read = read_miniseed_record(record, MiniseedPart::samples);
    if (!read || read->sample_count == 0) {
        return {.why_useless = "a record holds no waveform"};
    }
    const std::string id = ChannelCodes{read->network, read->station, read->location, read->channel}.id();
    if (!is_wanted(id)) {
        return {.why_useless = in_quotes(id) + " is not among the inventory's channels"};
    }
    const UtcTime end = time_at_us(read->end_us());
    ReceivedPacket received{id, time_at_us(read->start_us), end};
    if (read->fault && (read->fault->code == "corrupt" || read->fault->code == "unreadable")) {
        received.why_useless = id + ' ' + read->fault->message;
    }
    const std::lock_guard lock(mutex_);
    Stream& stream = streams_[id];
    ChannelState& state = stream.state;
    const auto note_fault = [&](std::string code) {
        state.fault = std::move(code);
        state.fault_time = now;
    };
    Packet packet{read->start_us, read->end_us(), static_cast<float>(1e6 / read->rate_hz), read->fault.has_value(),
                  std::vector<char>(record.begin(), record.end())};
    if (end > now + max_clock_lead || end < now - 2 * packet_lifetime) {
        note_fault("clock");
        return {.why_useless = "the clock of " + id + ", or of this server, is wrong"};
    }
    const auto half_step_us = static_cast<std::int64_t>(packet.step_us / 2);
    auto& packets = stream.packets;
    auto place = std::ranges::upper_bound(packets, packet.start_us + half_step_us, {}, &Packet::start_us);
    if (place != packets.begin() && std::prev(place)->start_us >= packet.start_us - half_step_us) {
        // Another server may have a sound copy of a record that came damaged, or a longer one.
        const Packet& held = *--place;
        if (packet.is_faulty || (!held.is_faulty && held.end_us >= packet.end_us - half_step_us)) {
            return received;
        }
        stream.bytes -= held.record.size();
        place = packets.erase(place);
    }
    if (stream.bytes + packet.record.size() > max_channel_bytes) {
        note_fault("flood");
        return {.why_useless = id + " sends more than the buffer holds"};
    }
    received.peak_counts = peak_about_mean(read->counts);
    if (read->fault) {
        note_fault(read->fault->code);
    } else if (received.peak_counts == 0) {
        note_fault("dead");
    } else if (place != packets.begin() && std::prev(place)->end_us > packet.start_us + half_step_us) {
        note_fault("clock");
    }
    if (end > state.newest) {
        state.newest = end;
        state.latency_s = seconds_between(end, now);
        state.peak_counts = received.peak_counts;
    }
    stream.bytes += packet.record.size();
    packets.insert(place, std::move(packet));
    return received;
}

void PacketBuffer::expire(UtcTime now) {
    const std::lock_guard lock(mutex_);
    for (auto& [id, stream] : streams_) {
        auto& packets = stream.packets;
        while (!packets.empty() && time_at_us(packets.front().end_us) < now - packet_lifetime) {
            stream.bytes -= packets.front().record.size();
            packets.pop_front();
        }
        for (std::size_t i = packets.size(); i > 1 && time_at_us(packets[i - 1].start_us) > now - 3 * reorder_time;
             --i) {
            const bool is_gap =
                static_cast<float>(packets[i - 1].start_us - packets[i - 2].end_us) > packets[i - 1].step_us;
            if (is_gap && time_at_us(packets[i - 1].start_us) < now - reorder_time) {
                stream.state.fault = "gap";
                stream.state.fault_time = now;
            }
        }
    }
}

void PacketBuffer::visit(const std::string& channel, UtcTime from, UtcTime to,
                         const std::function<bool(const Packet&)>& visitor) const {
    const std::lock_guard lock(mutex_);
    const auto stream = streams_.find(channel);
    if (stream == streams_.end()) {
        return;
    }
    for (const auto& packet : stream->second.packets) {
        if (packet.start_us > microseconds_of(to) || (packet.end_us >= microseconds_of(from) && !visitor(packet))) {
            return;
        }
    }
}

std::string PacketBuffer::records(const std::string& channel, UtcTime from, UtcTime to, Span span,
                                  UtcTime anchor) const {
    std::string bytes;
    std::int64_t end_us = 0;
    visit(channel, from, to, [&](const Packet& packet) {
        const bool breaks =
            packet.is_faulty || (!bytes.empty() && static_cast<float>(packet.start_us - end_us) > packet.step_us / 2);
        if (span == Span::unbroken && breaks) {
            if (packet.start_us > microseconds_of(anchor)) {
                return false;
            }
            bytes.clear();
        }
        if (span == Span::all || !packet.is_faulty) {
            bytes.append(packet.record.data(), packet.record.size());
            end_us = std::max(end_us, packet.end_us);
        }
        return true;
    });
    return bytes;
}

PacketBuffer::Extent PacketBuffer::extent(const std::string& channel, UtcTime from, UtcTime to) const {
    Extent extent;
    visit(channel, from, to, [&](const Packet& packet) {
        extent = {extent.records + 1, std::max(extent.end, time_at_us(packet.end_us))};
        return true;
    });
    return extent;
}

ChannelState PacketBuffer::state(const std::string& channel) const {
    const std::lock_guard lock(mutex_);
    const auto stream = streams_.find(channel);
    return stream == streams_.end() ? ChannelState() : stream->second.state;
}

std::size_t PacketBuffer::held_bytes() const {
    const std::lock_guard lock(mutex_);
    std::size_t bytes = 0;
    for (const auto& entry : streams_) {
        bytes += entry.second.bytes;
    }
    return bytes;
}

}  // namespace vshake
