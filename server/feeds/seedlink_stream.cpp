#include "server/feeds/seedlink_stream.hpp"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "core/base/text.hpp"
#include "server/base/backoff.hpp"

namespace vshake {
namespace {

constexpr Backoff reconnect_backoff{std::chrono::milliseconds(200), std::chrono::seconds(5)};

std::vector<std::string> channels_of(const Network& network) {
    std::vector<std::string> channels;
    for (const auto& station : network.stations) {
        for (const auto& channel : station.second.channels) {
            channels.push_back(channel.first);
        }
    }
    return channels;
}

}  // namespace

SilentStations::SilentStations(const Network& network, const StreamPosition& position, UtcTime now)
    : asked(network.stations.size()) {
    for (const auto& entry : network.stations) {
        if (position.is_silent(entry.first, now)) {
            codes.push_back(entry.first);
        }
    }
}

std::string SilentStations::described() const {
    return fmt::format("{} of {} stations are silent: {}", codes.size(), asked, shortened(joined(codes, ", "), 200));
}

std::chrono::milliseconds time_to_hear_all(const SeedlinkSettings& server) {
    return 3 * from_seconds(server.timeout_s);
}

SeedlinkStream::SeedlinkStream(const Settings& settings, const SeedlinkSettings& server, PacketBuffer& buffer,
                               Health& health, Listener listener)
    : inventory(settings, server),
      server_(server),
      name_("seedlink " + server.name),
      buffer_(buffer),
      health_(health),
      listener_(std::move(listener)) {
    // A server that answers but sends no waveform is as good as down.
    health.add_feed(name_, std::chrono::seconds(30) + from_seconds(server.timeout_s));
}

std::chrono::milliseconds SeedlinkStream::keep_link(const std::stop_token& stop) {
    try {
        if (!inventory.network()->stations.empty()) {
            stream(stop);
        }
        failures_ = 0;
    } catch (const std::runtime_error& error) {
        if (!stop.stop_requested()) {
            health_.feed_failed(name_, error.what());
        }
        ++failures_;
    }
    return reconnect_backoff.after(std::max(failures_, 1));
}

void SeedlinkStream::stream(const std::stop_token& stop) {
    auto network = inventory.network();
    const UtcTime opened = now();
    const bool is_afresh = position_.open_link(opened);
    SeedlinkLink link(server_, resume_points(*network, position_, opened), *network, stop);
    spdlog::info("{}: {}; asked for {} stations", name_, link.greeting(), network->stations.size());
    // A stream of which nothing can be used is as good as down, but a few such records are usual.
    constexpr int most_useless_in_a_row = 100;
    int useless_in_a_row = 0;
    std::size_t junk_bytes_logged = 0;
    for (auto next_report = std::chrono::steady_clock::now() + time_to_hear_all(server_);;) {
        for (const auto& [packet, sequence] : link.receive(*network, buffer_)) {
            if (!packet.why_useless.empty()) {
                if (useless_in_a_row < most_useless_in_a_row && ++useless_in_a_row == most_useless_in_a_row) {
                    health_.feed_failed(name_, "it sends nothing that can be used: " + packet.why_useless);
                }
                continue;
            }
            useless_in_a_row = failures_ = 0;
            health_.feed_succeeded(name_);
            listener_(*network, packet);
            if (const auto gap = position_.note(packet, sequence, now())) {
                const std::lock_guard lock(mutex_);
                gaps_.try_emplace(packet.channel, *gap).first->second.to = gap->to;
            }
        }
        if (std::chrono::steady_clock::now() > next_report) {
            next_report = std::chrono::steady_clock::now() + std::chrono::seconds(1);
            report_shortfalls(*network,
                              is_afresh && !position_.has_replayed_history() && now() - opened < packet_lifetime);
        }
        if (link.junk_bytes() > 10 * junk_bytes_logged) {
            junk_bytes_logged = link.junk_bytes();
            spdlog::warn("{}: {} bytes were no miniSEED, and were skipped", name_, junk_bytes_logged);
        }
        if (auto fresh = inventory.network(); fresh != network) {
            if (channels_of(*fresh) != channels_of(*network)) {
                return;
            }
            network = std::move(fresh);
        }
    }
}

void SeedlinkStream::report_shortfalls(const Network& network, bool lacks_history) {
    const UtcTime time = now();
    const std::lock_guard lock(mutex_);
    std::erase_if(lost_until_, [&](const auto& entry) { return time - entry.second > packet_lifetime; });
    const SilentStations silent(network, position_, time);
    std::vector<std::string> shortfalls;
    if (!lost_until_.empty()) {
        shortfalls.push_back(
            fmt::format("after a break, the server did not replay what {} channels had missed, such as {}",
                        lost_until_.size(), lost_until_.begin()->first));
    }
    if (silent.are_many()) {
        shortfalls.push_back(silent.described());
    }
    const bool stalls = !shortfalls.empty();
    if (lacks_history && !silent.are_many()) {
        shortfalls.emplace_back("the server did not replay the minutes before the link was opened");
    }
    health_.warn_of_feed(name_, joined(shortfalls, "; "), stalls);
}

std::chrono::milliseconds SeedlinkStream::fill_gaps(const std::stop_token& stop) {
    Gaps gaps;
    {
        const std::lock_guard lock(mutex_);
        gaps.swap(gaps_);
    }
    const Gaps asked = gaps;
    bool is_answered = true;
    try {
        if (!gaps.empty()) {
            replay(gaps, stop);
        }
    } catch (const std::runtime_error& error) {
        spdlog::debug("{}: asking again for {} channels failed: {}", name_, gaps.size(), error.what());
        is_answered = false;
    }
    const std::lock_guard lock(mutex_);
    for (const auto& [channel, gap] : asked) {
        const auto left = gaps.find(channel);
        if (left == gaps.end()) {
            if (const auto lost = lost_until_.find(channel); lost != lost_until_.end() && lost->second > gap.from) {
                lost_until_.erase(lost);
            }
            continue;
        }
        if (gap.was_station_live) {
            lost_until_[channel] = gap.to;
        }
        if (!is_answered && now() - gap.to < packet_lifetime) {
            gaps_.try_emplace(channel, gap).first->second.from = left->second.from;
        }
    }
    return std::chrono::milliseconds(is_answered ? 250 : 2000);
}

void SeedlinkStream::replay(Gaps& gaps, const std::stop_token& stop) {
    const auto network = inventory.network();
    ResumePoints points;
    for (const auto& [channel, gap] : gaps) {
        if (network->find(channel) != nullptr) {
            UtcTime& from = points.try_emplace(station_of_channel(channel), ResumePoint{gap.from}).first->second.from;
            from = std::min(from, gap.from);
        }
    }
    SeedlinkLink link(server_, points, *network, stop);
    const auto patience = from_seconds(server_.timeout_s);
    for (auto deadline = std::chrono::steady_clock::now() + patience;
         !gaps.empty() && std::chrono::steady_clock::now() < deadline;) {
        for (const auto& numbered : link.receive(*network, buffer_)) {
            const ReceivedPacket& packet = numbered.packet;
            const auto gap = gaps.find(packet.channel);
            if (!packet.why_useless.empty() || gap == gaps.end() || packet.start >= gap->second.to) {
                continue;
            }
            listener_(*network, packet);
            if (packet.peak_counts > 0) {
                deadline = std::chrono::steady_clock::now() + patience;
            }
            gap->second.fill(packet);
            if (gap->second.is_filled()) {
                gaps.erase(gap);
            }
        }
    }
}

}  // namespace vshake
