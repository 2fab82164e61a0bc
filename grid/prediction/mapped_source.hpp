#pragma once

// The origin is evidence, not truth. docs/method.md gives the reason for each figure here.

#include <vector>

#include "core/domain/event.hpp"
#include "core/domain/warning.hpp"
#include "grid/prediction/map_settings.hpp"

namespace vshake {

/// The magnitude and the depth that a map is made with. Where the depth is in doubt there are two, and the map is a
/// blend of the two earthquakes: one in between would shake less than either.
struct MappedSource {
    double magnitude = 0;
    double crustal_depth_km = 0;  ///< for the crustal model
    double deep_depth_km = 0;     ///< for the Vrancea models
    double below_crust = 0;       ///< the weight of the deep earthquake, from 0 to 1
    /// What is unsure beyond the usual error of a rapid origin, as standard deviations in units of magnitude.
    double magnitude_doubt = 0;
    double depth_doubt = 0;
    /// How far the observations moved the magnitude.
    double observed_shift = 0;

    double likelier_depth_km() const { return below_crust < 0.5 ? crustal_depth_km : deep_depth_km; }
};

/// False for a scenario, and if the settings say to take every origin as given.
bool is_origin_weighed(const Event& event, const MapSettings& settings);

/// Places an earthquake of this magnitude, by its given depth and the geology.
MappedSource source_of_magnitude(double magnitude, const Event& event, const MapSettings& settings);

/// The likeliest source before any observation is seen. Throws NotMappable if the event has no magnitude.
MappedSource source_from_origin(const Event& event, const MapSettings& settings);

/// Says how the mapped source differs from the given origin. The list is empty if it does not.
std::vector<Warning> source_warnings(const Event& event, const MappedSource& source, const MapSettings& settings);

}  // namespace vshake
