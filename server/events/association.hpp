#pragma once

// Which solutions are of one earthquake, and which of them stands. docs/feeds.md states the rules. In doubt, two events
// are better than one lost.

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "config/connection_settings.hpp"
#include "server/store/store.hpp"

namespace vshake {

struct Match {
    StoredEvent stored;
    double misfit_km = 0;  ///< with the differences in time and in magnitude counted as distance
    /// The solution from the same source that the event holds now, and that fits it worse. It needs another home.
    std::optional<Solution> displaced;
};

/// True if the two are one entry of a source's catalogue, at the same or at different revisions.
bool is_same_entry(const Solution& one, const Solution& other);

std::optional<Solution> solution_from(Store& store, const std::string& event_id, const std::string& source);

/// Finds the event that a solution belongs to: by its entry, by its ids, or by its time and place. `listed_ids` are
/// the full ids that its source lists beside it, and so holds to be other earthquakes.
std::optional<Match> find_home(Store& store, const IntakeSettings& settings, const Solution& solution,
                               const std::vector<std::string>& other_ids, const std::set<std::string>& listed_ids);

/// Finds the nearest real event within the windows of time and distance, but for the one named. Cancelled ones count
/// only if asked for.
std::optional<Match> find_same_earthquake(Store& store, const IntakeSettings& settings, const Event& origin,
                                          bool counts_cancelled, const std::string& except_id = "");

/// A solution that was joined to an event by its time and place, and now fits another better, or fits none.
struct Stray {
    std::string event_id;
    Solution solution;
};

/// Finds a stray among the events around that time.
std::optional<Stray> find_stray(Store& store, const IntakeSettings& settings, UtcTime around);

/// Picks the standing solution from the most trusted source, and among equals the most recent. Null if none stands.
const Solution* preferred_solution(const std::vector<Solution>& solutions, const std::vector<std::string>& priority);

}  // namespace vshake
