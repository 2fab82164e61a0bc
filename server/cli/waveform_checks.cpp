#include "server/cli/waveform_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <map>
#include <set>
#include <stdexcept>
#include <utility>
#include <vector>

#include "core/base/text.hpp"
#include "server/base/backoff.hpp"
#include "server/feeds/dataselect_service.hpp"
#include "server/feeds/seedlink_stream.hpp"

namespace vshake {
namespace {

/// Enough to tell a replay from new packets, and far less to download than the server's own eleven minutes.
constexpr auto checked_history = 2 * silent_after;

/// Gives false if there is no inventory to go on with.
bool check_inventory(const std::string& owner, StationInventory& inventory, const FindingListener& tell) {
    const std::string subject = "inventory of " + owner;
    attempt_check(tell, subject, "check inventory and streams", [&] {
        inventory.refresh({}, false);
        return fmt::format("{} stations", inventory.network()->stations.size());
    });
    const auto network = inventory.network();
    for (const auto& [lines, what] :
         {std::pair(&network->unusable, "cannot be used"), {&network->doubtful, "are used, but are in doubt"}}) {
        if (!lines->empty()) {
            tell({Finding::Verdict::note, subject,
                  fmt::format("{} channels {}, such as {}", lines->size(), what, shortened(lines->front(), 200)),
                  "have the network mend its StationXML"});
        }
    }
    if (network->stations.empty()) {
        tell({Finding::Verdict::unproved, owner, "it cannot be tried without an inventory"});
    }
    return !network->stations.empty();
}

/// What one link gave.
struct Hearing {
    std::string greeting;
    std::vector<NumberedPacket> packets;  ///< the usable ones, in the order in which they came
    std::string last_cause;               ///< why something else was of no use
};

/// Opens a link from that position, and listens until `is_enough` says so, or every station should have been heard.
Hearing listen_to(const SeedlinkSettings& server, const Network& network, StreamPosition& position,
                  const std::function<bool(const ReceivedPacket&)>& is_enough) {
    position.open_link(now());
    SeedlinkLink link(server, resume_points(network, position, now()), network, {});
    Hearing hearing{link.greeting()};
    PacketBuffer buffer;
    bool is_done = false;
    for (const auto deadline = std::chrono::steady_clock::now() + time_to_hear_all(server);
         !is_done && std::chrono::steady_clock::now() < deadline;) {
        for (auto& numbered : link.receive(network, buffer)) {
            if (!numbered.packet.why_useless.empty()) {
                hearing.last_cause = numbered.packet.why_useless;
                continue;
            }
            position.note(numbered.packet, numbered.sequence, now());
            is_done = is_enough(numbered.packet) || is_done;
            hearing.packets.push_back(std::move(numbered));
        }
    }
    if (hearing.last_cause.empty() && link.junk_bytes() > 0) {
        hearing.last_cause = fmt::format("{} bytes were no miniSEED", link.junk_bytes());
    }
    return hearing;
}

/// Resumes as if the link had broken halfway through what was heard, and looks for the other half.
Finding finding_on_replay(const SeedlinkSettings& server, const Network& network, const Hearing& before,
                          bool replays_by_time) {
    StreamPosition position(checked_history);
    std::set<std::pair<std::string, UtcTime>> missed;
    for (std::size_t i = 0; i < before.packets.size(); ++i) {
        const auto& [packet, sequence] = before.packets[i];
        if (2 * i < before.packets.size()) {
            position.note(packet, sequence, now());
        } else {
            missed.emplace(packet.channel, packet.start);
        }
    }
    bool resumes = false;
    const Hearing after = listen_to(server, network, position, [&](const ReceivedPacket& packet) {
        return resumes = resumes || missed.contains({packet.channel, packet.start});
    });
    const std::string subject = "replay of seedlink " + server.name;
    if (replays_by_time) {
        return {Finding::Verdict::ok, subject, "it replays what a break or a restart of vshake would miss"};
    }
    if (resumes) {
        return {Finding::Verdict::unproved, subject,
                "it replays what a break would miss, but sent nothing from before the link was opened, so a restart of "
                "vshake during an earthquake may lose its records",
                "allow time windows on the server; ringserver needs version 4.5.1 or later for them"};
    }
    if (missed.empty() || after.packets.empty()) {
        return {Finding::Verdict::unproved, subject,
                "it sent too little to show that it replays what a break would miss",
                "check again when it has a few minutes of records"};
    }
    return {Finding::Verdict::failed, subject,
            "it replays neither by sequence number nor by time, so a short break loses an earthquake's peaks",
            "give the server a buffer, or add an archive under [[waveforms]]"};
}

void check_seedlink(const SeedlinkSettings& server, const Network& network, const FindingListener& tell) {
    const std::string subject = "seedlink " + server.name;
    StreamPosition position(checked_history);
    Hearing hearing;
    attempt_check(
        tell, subject, "check its address, any firewall, and that streams names only stations that it carries", [&] {
            // The trial of a replay needs two records of a station.
            std::map<std::string, int> records;
            std::set<std::string> heard;
            hearing = listen_to(server, network, position, [&](const ReceivedPacket& packet) {
                if (const auto code = station_of_channel(packet.channel);
                    ++records[code] > 1 && !position.is_silent(code, now())) {
                    heard.insert(code);
                }
                return heard.size() == network.stations.size();
            });
            if (hearing.packets.empty()) {
                throw std::runtime_error(
                    fmt::format("it was asked for {} stations, and sends no waveform{}", network.stations.size(),
                                hearing.last_cause.empty() ? "" : " of use: " + hearing.last_cause));
            }
            const SilentStations silent(network, position, now());
            if (silent.are_many()) {
                throw std::runtime_error(silent.described() +
                                         (hearing.last_cause.empty() ? "" : "; " + hearing.last_cause));
            }
            return fmt::format("{} sends {} of {} stations{}", hearing.greeting, silent.asked - silent.codes.size(),
                               silent.asked, silent.codes.empty() ? "" : "; " + silent.described());
        });
    try {
        if (!hearing.packets.empty()) {
            tell(finding_on_replay(server, network, hearing, position.has_replayed_history()));
        }
    } catch (const std::runtime_error& error) {
        tell({Finding::Verdict::failed, "replay of " + subject, error.what(),
              "check that it allows a second connection"});
    }
}

/// Gives the stations of which a record could be decoded.
std::set<std::string> stations_in_archive(const WaveformSourceSettings& source, const Network& network, UtcTime end,
                                          std::set<std::string>& closed) {
    std::vector<StationWindow> windows;
    windows.reserve(network.stations.size());
    for (const auto& entry : network.stations) {
        windows.push_back({entry.first, end - std::chrono::seconds(30), end});
    }
    std::set<std::string> stations;
    const auto take = [&](const RecordsByStation& records) {
        for (const auto& entry : records) {
            visit_miniseed_records(entry.second, [&](const MiniseedRecord& header, std::size_t offset) {
                const auto record =
                    read_miniseed_record(std::string_view(entry.second).substr(offset), MiniseedPart::samples);
                if (record && !record->counts.empty() &&
                    network.find(ChannelCodes{header.network, header.station, header.location, header.channel}.id()) !=
                        nullptr) {
                    stations.insert(entry.first);
                }
            });
        }
    };
    fetch_windows(source, network, windows, closed, take, {});
    return stations;
}

void check_archive(const WaveformSourceSettings& source, const Network& network, const FindingListener& tell) {
    const std::string subject = "waveforms " + source.name;
    attempt_check(tell, subject, "check its url and its inventory, and any proxy or firewall on the way", [&] {
        // The second time is the last at which the server would still ask for an earthquake's records.
        constexpr std::chrono::minutes usual_lag{10};
        std::set<std::string> closed;
        auto stations = stations_in_archive(source, network, now() - usual_lag, closed);
        const bool lags = stations.empty();
        if (lags) {
            stations =
                stations_in_archive(source, network, now() - from_seconds(3600 * source.stop_after_hours), closed);
        }
        const std::string counts =
            fmt::format("{} of {} stations{}", stations.size(), network.stations.size(),
                        closed.empty() ? "" : fmt::format(", and refuses {} as closed", closed.size()));
        if (stations.empty()) {
            throw std::runtime_error("it gives records of " + counts);
        }
        if (lags) {
            tell({Finding::Verdict::note, subject,
                  fmt::format("it has nothing from {} minutes ago, so its records will come late", usual_lag.count()),
                  "add a [[seedlink]] server"});
        }
        return "gives records of " + counts;
    });
}

}  // namespace

void check_waveforms(const Settings& settings, const FindingListener& tell) {
    for (const auto& server : settings.seedlinks) {
        if (StationInventory inventory(settings, server); check_inventory("seedlink " + server.name, inventory, tell)) {
            check_seedlink(server, *inventory.network(), tell);
        }
    }
    for (const auto& source : settings.waveform_sources) {
        if (StationInventory inventory(settings, source);
            check_inventory("waveforms " + source.name, inventory, tell)) {
            check_archive(source, *inventory.network(), tell);
        }
    }
}

}  // namespace vshake
