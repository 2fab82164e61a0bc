#include "core/domain/placement.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>

#include "core/base/text.hpp"
#include "core/domain/geodesy.hpp"

namespace vshake {
namespace {

Location exchanged(Location location) {
    return {location.lat, location.lon};
}

double chord_km(Location location, Location epicentre) {
    return std::abs(location.lat) > 90 ? std::numeric_limits<double>::infinity()
                                       : distance(on_sphere(location), on_sphere(epicentre));
}

bool is_latitude_first(const std::vector<Quadrilateral>& quadrilaterals, Location epicentre) {
    double as_written_km = 0;
    double exchanged_km = 0;
    for (const auto& quadrilateral : quadrilaterals) {
        for (const auto& corner : quadrilateral) {
            as_written_km += chord_km(corner.location, epicentre);
            exchanged_km += chord_km(exchanged(corner.location), epicentre);
        }
    }
    return exchanged_km < as_written_km;
}

template <typename Record>
void name_swapped(const std::vector<Record>& records, std::string Record::*label, std::string_view kind,
                  Location epicentre, std::vector<std::string>& messages) {
    constexpr std::size_t most_named = 5;
    std::vector<std::string> names;
    std::size_t count = 0;
    for (const auto& record : records) {
        if (looks_swapped(record.location, epicentre) && ++count <= most_named) {
            names.emplace_back(trimmed(fmt::format("{} at lon {}, lat {}", shortened(record.*label),
                                                   record.location.lon, record.location.lat)));
        }
    }
    if (count > 0) {
        messages.push_back(fmt::format("lon and lat look swapped for {} of {} {} ({}{}); exchange them", count,
                                       records.size(), kind, joined(names, "; "), count > most_named ? "; ..." : ""));
    }
}

}  // namespace

bool attach_rupture(Event& event, Rupture rupture) {
    auto* quadrilaterals = std::get_if<std::vector<Quadrilateral>>(&rupture.shape);
    const bool exchange = quadrilaterals != nullptr && is_latitude_first(*quadrilaterals, event.hypocentre.location);
    if (exchange) {
        for (auto& quadrilateral : *quadrilaterals) {
            for (auto& corner : quadrilateral) {
                corner.location = exchanged(corner.location);
            }
        }
    }
    validate(rupture, event.hypocentre);
    event.rupture = std::move(rupture);
    return exchange;
}

bool looks_swapped(Location location, Location epicentre) {
    return chord_km(location, epicentre) > 1500 && chord_km(exchanged(location), epicentre) < 1000;
}

std::vector<std::string> check_coordinates(const Observations& observations, Location epicentre) {
    std::vector<std::string> messages;
    name_swapped(observations.stations, &Station::code, "stations", epicentre, messages);
    name_swapped(observations.reports, &Report::place, "reports", epicentre, messages);
    return messages;
}

}  // namespace vshake
