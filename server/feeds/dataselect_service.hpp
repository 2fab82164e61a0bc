#pragma once

#include <functional>
#include <map>
#include <set>
#include <stop_token>
#include <string>
#include <vector>

#include "server/feeds/station_inventory.hpp"

namespace vshake {

struct StationWindow {
    std::string station;  ///< NET.STA
    UtcTime from;
    UtcTime to;
};

using RecordsByStation = std::map<std::string, std::string>;  ///< miniSEED, by NET.STA

/// Asks an FDSN dataselect service for the windows, in their order and a few at a time, and passes each reply to
/// `take`. `closed` holds the stations that the service refuses, and is kept up to date. Those are asked for last, as
/// are the ones that the inventory marks as restricted. Throws std::runtime_error if a request fails. If the error may
/// concern only that request, the others are made first.
void fetch_windows(const WaveformSourceSettings& source, const Network& network,
                   const std::vector<StationWindow>& windows, std::set<std::string>& closed,
                   const std::function<void(const RecordsByStation&)>& take, const std::stop_token& stop);

}  // namespace vshake
