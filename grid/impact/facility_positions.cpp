#include "grid/impact/facility_positions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/base/text.hpp"
#include "core/formats/values.hpp"
#include "grid/impact/counties.hpp"

namespace vshake {
namespace {

const County* county_in_row(const Facility& facility) {
    const auto found = std::ranges::find_if(facility.details, [](const auto& detail) {
        return std::ranges::count(split("judet judetul jud county", ' '), simplified(detail.first)) > 0;
    });
    return found == facility.details.end() ? nullptr : find_county(found->second);
}

/// The base map's borders are rough, so a point some 15 km outside one still passes.
bool is_near_area(const Shape& area, Location at) {
    for (const double east_deg : {0.0, -0.1, 0.1, -0.2, 0.2}) {
        for (const double north_deg : {0.0, -0.07, 0.07, -0.14, 0.14}) {
            if (is_inside(area.lines, {at.lon + east_deg, at.lat + north_deg})) {
                return true;
            }
        }
    }
    return false;
}

std::string naming_some(const std::vector<const Facility*>& facilities) {
    constexpr std::size_t most_named = 20;
    std::vector<std::string> names;
    for (std::size_t i = 0; i < std::min(facilities.size(), most_named); ++i) {
        const Facility& facility = *facilities[i];
        names.push_back(fmt::format("{} at lon {}, lat {}", shortened(facility.name), facility.location.lon,
                                    facility.location.lat));
    }
    return joined(names, "; ") + (facilities.size() > most_named ? "; ..." : "");
}

}  // namespace

std::vector<std::string> check_positions(const std::vector<Facility>& facilities, const Bounds& map,
                                         const Region& region) {
    std::map<const County*, const Shape*> areas;
    for (const auto& shape : region.shapes) {
        if (const County* county = shape.layer == "county" ? find_county(shape.name) : nullptr) {
            areas[county] = &shape;
        }
    }
    std::vector<const Facility*> swapped;
    std::vector<const Facility*> off_the_map;
    std::vector<const Facility*> in_another_county;
    for (const auto& facility : facilities) {
        const Location at = facility.location;
        if (!map.contains(at)) {
            (map.contains({at.lat, at.lon}) ? swapped : off_the_map).push_back(&facility);
        } else if (const auto area = areas.find(county_in_row(facility));
                   area != areas.end() && !is_near_area(*area->second, at)) {
            in_another_county.push_back(&facility);
        }
    }
    std::vector<std::string> messages;
    const auto tell = [&](const std::vector<const Facility*>& found, std::string_view fault, std::string_view cure) {
        if (!found.empty()) {
            messages.push_back(fmt::format("{} for {} of {} facilities ({}); {}", fault, found.size(),
                                           facilities.size(), naming_some(found), cure));
        }
    };
    tell(swapped, "lon and lat look swapped", "exchange them, or these get no shaking and no message");
    tell(off_the_map, "the position is off the map", "correct it, or these get no shaking and no message");
    tell(in_another_county, "the position is far from the county in its row", "correct one of the two");
    return messages;
}

}  // namespace vshake
