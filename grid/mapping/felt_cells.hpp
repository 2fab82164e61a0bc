#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/domain/observations.hpp"
#include "core/models/dyfi_2011.hpp"
#include "grid/numerics/lattice.hpp"

namespace vshake {

/// One person's answers to the public form.
struct FeltAnswer {
    Location location;  ///< to a hundredth of a degree, and never finer
    UtcTime time;       ///< of the shaking, as far as is known
    int floor = 0;
    dyfi_2011::Answer indices;
    std::string event_id;  ///< if the person chose an earthquake

    /// Of this answer alone, brought down to the ground floor.
    double intensity() const;
};

/// A square of about 10 km, as operators see it.
struct FeltCell {
    std::string name;
    Location location;
    int answers = 0;
    int answers_used = 0;
    std::optional<double> intensity;
    bool is_set_aside = false;
};

struct PooledAnswers {
    std::vector<FeltCell> cells;  ///< the most answers first
    std::vector<Report> reports;  ///< for the map
    /// Where each answer that tells of heavy damage came from, whether or not the map believes it. Only an operator's
    /// setting its cell aside removes one.
    std::vector<Location> heavy_damage;
};

/// Pools one earthquake's answers, as docs/felt.md describes. `expected` is the map without them.
PooledAnswers pool_answers(const std::vector<const FeltAnswer*>& answers, const std::set<std::string>& set_aside,
                           const std::function<Estimate(Location)>& expected);

}  // namespace vshake
