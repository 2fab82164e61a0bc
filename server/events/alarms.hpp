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

/// Gives nothing if the solution is used, or was used until its source withdrew it.
std::optional<Message> reason_for_not_using(const Member& member, const Earthquake& quake, const Settings& settings);
/// Updates the list of unused inputs in /status for this earthquake's solutions. Posted solutions are not listed, since
/// the reply to the post gives the reason.
void list_unused_solutions(Store& store, const Settings& settings, const Earthquake& quake);

/// Raises an alarm if a source gives magnitude 5 or more and no live map reflects that. Otherwise ends the earthquake's
/// alarm.
void check_alarm(Store& store, const Settings& settings, const Earthquake& quake);
void check_alarm(Store& store, const Settings& settings, const std::string& event_id);

/// Lists an unused input in /status. If `may_alarm` is set, and the input names a magnitude of 5 or more that may be in
/// the region, this also raises an alarm. Set it for unreadable inputs, which check_alarm() never sees.
void pass_over(Store& store, const Settings& settings, const PassedOver& entry, bool may_alarm);
/// Call it once an input has been used after all. It removes the input from /status, and ends its alarm.
void clear_passed_over(Store& store, const Settings& settings, const std::string& source, const std::string& id);

}  // namespace vshake
