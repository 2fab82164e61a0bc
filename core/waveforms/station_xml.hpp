#pragma once

// FDSN StationXML: where each channel stands, where it points, and how many counts it gives.

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/waveforms/trace.hpp"

namespace vshake {

/// One channel over one span of time.
struct ChannelEpoch {
    std::optional<UtcTime> start;
    std::optional<UtcTime> end;
    std::string station_name;
    std::optional<Location> location;
    double depth_m = 0;
    bool is_restricted = false;  ///< its data need a login
    Orientation orientation = Orientation::unknown;
    Sensor sensor = Sensor::accelerometer;
    double counts_per_unit = 0;  ///< per cm/s2 or cm/s; negative for a reversed sensor
    std::string unusable;        ///< why counts cannot be turned into motion; empty if they can
    std::string doubt;           ///< why the sensitivity may be wrong, though it is used; empty if there is none
};

inline constexpr std::size_t max_inventory_epochs = 100'000;

struct Inventory {
    std::map<std::string, std::vector<ChannelEpoch>> epochs;  ///< by NET.STA.LOC.CHA
    std::size_t epoch_count = 0;

    std::vector<ChannelEpoch> epochs_during(const std::string& id, UtcTime start, UtcTime end) const;
};

/// Gives "NET.STA" of a channel's id.
inline std::string station_of_channel(const std::string& channel) {
    return channel.substr(0, channel.find('.', channel.find('.') + 1));
}

/// The header, with the place and direction that the first of the epochs gives.
TraceHeader described_by(TraceHeader header, const std::vector<ChannelEpoch>& epochs);

/// The one sensitivity of a record that starts at `start`. Throws TraceFault if there is none, or more than one.
ChannelEpoch agreed_epoch(const std::vector<ChannelEpoch>& epochs, UtcTime start);

/// Turns a trace in counts into motion.
void convert_counts(Trace& trace, const ChannelEpoch& epoch);

bool is_station_xml(std::string_view text);

/// Throws InputError if the XML is malformed, or lists no channel or too many. A fault in one channel costs only
/// that channel.
void add_station_xml(std::string_view bytes, Inventory& inventory);

}  // namespace vshake
