#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "server/events/intake.hpp"

namespace vshake {

/// The action does not fit the state that the event is in.
class Conflict : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// What an operator can do. Each action is recorded under `actor`, and whatever it changes is published as a new
/// version, so that every product shows it. Repeating an action changes nothing.
class Operations {
public:
    Operations(Store& store, const IntakeSettings& settings, std::string actor)
        : store_(store), settings_(settings), actor_(std::move(actor)) {}

    /// Returns a receipt for each event that has the station and falls under the rule.
    std::vector<Receipt> add_station_rule(const StationRule& rule);
    /// Throws Conflict unless the version is the latest, and includes every input.
    Receipt review(const std::string& event_id, int version);
    Receipt cancel(const std::string& event_id, const std::string& reason);
    Receipt restore(const std::string& event_id);
    /// Builds again with the present settings, as after a failure. Publishes only if that changes anything.
    Receipt refresh(const std::string& event_id);

private:
    Receipt set_cancelled(const std::string& event_id, Canceller canceller, const std::string& reason);

    Store& store_;
    const IntakeSettings& settings_;
    std::string actor_;
};

}  // namespace vshake
