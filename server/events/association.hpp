#pragma once

// Which solutions are of one earthquake, and which of them stands. docs/feeds.md states the rules.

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
};

/// The nearest real event that lies within the windows of time and distance. An event that the source lists under one
/// of `other_listed_ids` is not it: the source itself tells the two apart.
std::optional<Match> find_same_earthquake(Store& store, const IntakeSettings& settings, const Event& origin,
                                          const std::set<std::string>& other_listed_ids);

/// Picks the standing solution from the most trusted source, and among equals the most recent. Null if none stands.
const Solution* preferred_solution(const std::vector<Solution>& solutions, const std::vector<std::string>& priority);

}  // namespace vshake
