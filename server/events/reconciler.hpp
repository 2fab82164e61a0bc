#pragma once

// Brings the stored events in line with what association.hpp derives from the facts. Call these inside a transaction.

#include <set>
#include <string>
#include <vector>

#include "config/settings.hpp"
#include "server/events/association.hpp"
#include "server/store/version_index.hpp"

namespace vshake {

struct Reconciled {
    std::vector<Earthquake> earthquakes;  ///< each member has its event's id
    std::set<std::string> new_events;
    std::set<std::string> changed_events;  ///< in their origin or their status; the new ones too
};

/// Associates the `changed` solutions again, with all that are linked to them, and writes the difference: events, ids,
/// observations and alarms. For a revised solution, pass both its old and its new state. `actor` is the source that
/// changed them. It is empty for an operator, whose action is in the log already.
Reconciled reconcile(Store& store, VersionIndex& index, const Settings& settings, const std::vector<Solution>& changed,
                     const std::string& actor);

/// Saves each new fact in the event that it belongs to, or as waiting. Marks the events that this changes.
ChangeCounts place_new_facts(Store& store, const IntakeSettings& settings, std::vector<ObservationFact> facts);

/// Finds the live event nearest in time that might be the same earthquake as this one.
std::optional<StoredEvent> find_twin(Store& store, const IntakeSettings& settings, const Event& event);

}  // namespace vshake
