#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "config/settings.hpp"
#include "grid/impact/region.hpp"
#include "server/base/background_loop.hpp"
#include "server/events/intake.hpp"

namespace vshake {

struct ExercisePlan {
    Event earthquake;  ///< its id, time and kind are replaced
    double speed = 1;  ///< times real time
    std::uint32_t seed = 1;
    std::string actor;
    std::optional<std::string> id;  ///< if the caller gives it, a repeat starts no second exercise
};

/// Finds a historical earthquake by its year ("1990a", "1990b"), or else a stored event. Throws InputError.
Event earthquake_to_play(Store& store, const std::string& name);

/// Publishes the earthquake as an exercise that happens now, and schedules its synthetic stations.
Receipt start_exercise(Store& store, Intake& intake, const MapSettings& settings, const Region& region,
                       const ExercisePlan& plan);

/// Hands the scheduled stations in as they fall due, also after a restart.
BackgroundLoop::Step exercise_player(Store& store, Intake& intake);

}  // namespace vshake
