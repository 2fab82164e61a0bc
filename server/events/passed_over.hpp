#pragma once

#include <optional>
#include <string>

#include "config/settings.hpp"
#include "core/domain/warning.hpp"
#include "server/store/store.hpp"

namespace vshake {

/// Something that a feed or the watched folder offered, and that vshake did not use.
struct PassedOver {
    std::string source;  ///< the feed's name, or that of the watcher
    std::string id;      ///< the origin's full id, or the file's name
    Message reason;
    std::optional<double> magnitude;
    std::optional<Location> epicentre;
};

/// The epicentre would lie in the region only with its longitude and latitude exchanged.
bool has_swapped_coordinates(const Settings& settings, Location epicentre);
/// True also if the epicentre is unknown, or its coordinates look swapped.
bool may_be_in_region(const Settings& settings, const std::optional<Location>& epicentre);

/// Raises an alarm while a source dates a large earthquake in the future. The origin is used all the same.
void check_origin_time(Store& store, const Settings& settings, const std::string& source, const Event& origin);

/// Raises an alarm while a large, recent earthquake cannot be mapped, and ends it once that has changed. One that is
/// truly far away raises none, unless it had a map before.
void check_map_state(Store& store, const Settings& settings, const std::string& event_id);

/// Raises an alarm while a source that does not stand gives a recent earthquake a far larger magnitude.
void check_magnitudes(Store& store, const Settings& settings, const std::string& event_id);

/// Records it for /status. If `may_alarm`, an origin of magnitude 5 or more that may be in the region raises an alarm,
/// once. Pass false where a live event has the same earthquake, or where it is history.
void pass_over(Store& store, const Settings& settings, const PassedOver& entry, bool may_alarm);

/// Takes it off the list, and ends its alarm, since it has now been used.
void take_back(Store& store, const std::string& source, const std::string& id);

}  // namespace vshake
