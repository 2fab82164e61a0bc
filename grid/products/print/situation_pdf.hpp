#pragma once

#include <optional>
#include <string>
#include <vector>

#include "grid/products/common/published_map.hpp"

namespace vshake {

struct Aftershock {
    Event event;
    std::optional<DamageLevel> level;  ///< absent if it has no map
    std::size_t checked_places = 0;    ///< under its own id
};

/// What has happened since the earthquake. It changes between versions, and so is no part of one.
struct FieldSituation {
    UtcTime time;
    std::vector<StandingCheck> checks;
    std::vector<ReportedPlace> unconfirmed;
    std::vector<Aftershock> aftershocks;  ///< oldest first
    bool is_map_outdated = false;         ///< the event has changed, and can no longer be mapped
    bool shows_notes = false;
};

/// One A4 page for the prefect or the next shift. What does not fit is counted.
std::string make_situation_pdf(const PublishedMap& map, const Region& region, const FieldSituation& situation,
                               Language language);

}  // namespace vshake
