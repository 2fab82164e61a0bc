#pragma once

// What operators are told of inputs that no map shows.

#include <optional>
#include <string>

#include "config/settings.hpp"
#include "core/domain/warning.hpp"
#include "server/events/association.hpp"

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

/// Nothing if the solution counts, or did so until its source withdrew it.
std::optional<Message> reason_for_not_using(const Member& member, const Earthquake& quake, const Settings& settings);
/// Keeps the list in /status true for these solutions. Whoever posts is told in the reply instead.
void list_unused_solutions(Store& store, const Settings& settings, const Earthquake& quake);

/// The earthquake has an alarm exactly while a source stands by magnitude 5 or more, and no live map reflects it.
void check_alarm(Store& store, const Settings& settings, const Earthquake& quake);
void check_alarm(Store& store, const Settings& settings, const std::string& event_id);

/// Records it for /status. What could not be read is no solution, so `may_alarm` lets it raise an alarm of its own, if
/// it names a magnitude of 5 or more that may be in the region.
void pass_over(Store& store, const Settings& settings, const PassedOver& entry, bool may_alarm);
/// Takes it off the list, and ends its alarm, since it has now been used.
void take_back(Store& store, const Settings& settings, const std::string& source, const std::string& id);

}  // namespace vshake
