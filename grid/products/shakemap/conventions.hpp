#pragma once

// What the files for consumers of USGS ShakeMap have in common.

#include <string>
#include <string_view>

#include "core/base/json.hpp"
#include "core/domain/observations.hpp"
#include "grid/products/common/published_map.hpp"
#include "grid/products/common/wording.hpp"

namespace vshake::shakemap {

inline constexpr std::string_view network = "vshake";
inline constexpr double percent_g_per_cm_s2 = 100 / standard_gravity_cm_s2;

/// The place, after any stamp: consumers show this text, and know nothing of exercises.
inline std::string description_of(const MapLabel& label) {
    const std::string stamp = stamp_of(label, Language::english);
    return stamp + (stamp.empty() || label.event.place.empty() ? "" : ": ") + label.event.place;
}

/// The formats need one: where the event has none, it is the estimate that the map was made with.
inline double magnitude_of(const PublishedMap& map) {
    const auto& stated = map.label().event.magnitude;
    return stated ? *stated : map.info().at("models").at("magnitude").get<double>();
}

}  // namespace vshake::shakemap
