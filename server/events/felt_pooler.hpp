#pragma once

#include <atomic>
#include <chrono>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "server/events/felt_intake.hpp"
#include "server/events/intake.hpp"

namespace vshake {

/// Gives each recent earthquake its share of the answers, as cells. It never creates an event.
class FeltPooler {
public:
    FeltPooler(Store& store, Intake& intake, FeltIntake& answers, const Settings& settings, const PlaceIndex& places)
        : store_(store), intake_(intake), answers_(answers), settings_(settings), places_(places) {}

    /// One step of a background loop.
    std::chrono::milliseconds step();

    /// As of the last pooling.
    std::vector<FeltCell> cells_of(const std::string& event_id) const;
    /// Throws InputError if the event has no such cell.
    void set_aside(const std::string& event_id, const std::string& cell, bool is_set_aside, const std::string& actor);

private:
    void pool_event(const StoredEvent& stored, const std::vector<const FeltAnswer*>& answers, bool is_forced);

    Store& store_;
    Intake& intake_;
    FeltIntake& answers_;
    const Settings& settings_;
    const PlaceIndex& places_;
    std::string pooled_state_;
    std::chrono::steady_clock::time_point pooled_at_;
    std::optional<std::string> pooled_action_;
    mutable std::mutex mutex_;
    std::map<std::string, std::vector<FeltCell>> cells_;
};

}  // namespace vshake
