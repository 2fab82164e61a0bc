#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "server/events/intake.hpp"

namespace vshake {

/// The action does not fit the state that the event is in.
class Conflict : public std::runtime_error {
public:
    explicit Conflict(const std::string& what, std::string twin_id = "")
        : std::runtime_error(what), twin(std::move(twin_id)) {}

    std::string twin;  ///< the event that this one might be merged into instead
};

/// What an operator can do. Each action is recorded under `actor`, and whatever it changes is published as a new
/// version, so that every product shows it. Repeating an action changes nothing.
class Operations {
public:
    Operations(Store& store, VersionIndex& index, const Settings& settings, std::string actor)
        : store_(store), index_(index), settings_(settings), actor_(std::move(actor)) {}

    /// Returns a receipt for each event that has the station and falls under the rule.
    std::vector<Receipt> add_station_rule(const StationRule& rule);
    /// Throws Conflict unless the version is the latest, and includes every input.
    Receipt review(const std::string& event_id, int version);
    /// Unless it is forced, this throws Conflict for an agency's event that has a twin, which is likelier to be a
    /// duplicate than false. A superseded event is cancelled already.
    Receipt cancel(const std::string& event_id, const std::string& reason, bool is_forced = false);
    /// Says that the two are one earthquake. The first is superseded by the second.
    Receipt merge(const std::string& event_id, const std::string& into);
    /// Undoes a cancellation or a merge.
    Receipt restore(const std::string& event_id);
    /// Builds again with the present settings, as after a failure. Publishes only if that changes anything.
    Receipt refresh(const std::string& event_id);

private:
    std::vector<Member> members_in(const std::string& event_id);
    /// Logs the action, gives the decision to these solutions, and derives the events again.
    Receipt decide(const std::string& event_id, const char* action, const std::string& detail,
                   const std::vector<Member>& members, Decision decision);

    Store& store_;
    VersionIndex& index_;
    const Settings& settings_;
    std::string actor_;
};

}  // namespace vshake
