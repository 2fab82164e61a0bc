#include "grid/prediction/mapped_source.hpp"

#include <string_view>

#include "core/base/statistics.hpp"
#include "grid/prediction/model_choice.hpp"

namespace vshake {
namespace {

// Between these two magnitudes, a scale that saturates comes to fall short of Mw, by this much and with this doubt.
constexpr double saturation_start = 5.8;
constexpr double saturation_full = 6.3;
constexpr double saturation_shortfall = 0.2;
constexpr double saturation_doubt = 0.4;
/// The doubt about a depth that vshake has replaced, in the units of magnitude that would change the map as much.
constexpr double replaced_depth_doubt = 0.2;
/// Further from the Vrancea source than an epicentre is ever wrong, a large earthquake may well be in the crust.
constexpr double epicentre_error_km = 15;
// A smaller change of the magnitude, or one between smaller magnitudes, is no news to an officer.
constexpr double notable_shift = 0.3;
constexpr double harmless_magnitude = 4.5;

/// A rupture is the result of a study, so its depths stand, and the hypocentre must lie among them.
double depth_within_rupture_km(const Event& event) {
    const SourceGeometry geometry(event.hypocentre, event.rupture);
    return std::clamp(event.hypocentre.depth_km, geometry.top_depth_km(),
                      2 * geometry.centre_depth_km() - geometry.top_depth_km());
}

}  // namespace

bool is_origin_weighed(const Event& event, const MapSettings& settings) {
    return settings.weighs_origin() && event.kind != EventKind::scenario;
}

MappedSource source_of_magnitude(double magnitude, const Event& event, const MapSettings& settings) {
    const bool is_weighed = is_origin_weighed(event, settings);
    const double depth_km = is_weighed && event.rupture ? depth_within_rupture_km(event) : event.hypocentre.depth_km;
    const double as_given = ramp(depth_km, settings.crustal_max_depth_km, settings.vrancea_min_depth_km);
    MappedSource source{magnitude, depth_km, depth_km, as_given};
    if (!is_weighed || event.rupture) {
        return source;
    }
    // The crust of Vrancea has had no earthquake above Mw 5.9, so the larger one is, the surer it is to be deep.
    const double moved = (1 - as_given) * (1 - weak_motion_share(magnitude)) *
                         ramp(km_outside(settings.vrancea, event.hypocentre.location), epicentre_error_km, 0);
    if (moved > 0) {
        source.below_crust += moved;
        source.deep_depth_km = std::lerp(depth_km, settings.origin.vrancea_depth_km, moved / source.below_crust);
    }
    source.crustal_depth_km = std::max(depth_km, settings.origin.min_depth_km);
    source.depth_doubt = replaced_depth_doubt * std::max(moved, 1 - depth_km / source.crustal_depth_km);
    return source;
}

MappedSource source_from_origin(const Event& event, const MapSettings& settings) {
    if (!event.magnitude) {
        require_in_region(event, settings);
        throw NotMappable(message("no_magnitude").message);
    }
    const bool saturates = is_origin_weighed(event, settings) && is_saturating_magnitude(event.magnitude_type);
    const double saturation = saturates ? ramp(*event.magnitude, saturation_start, saturation_full) : 0;
    MappedSource source =
        source_of_magnitude(std::min(*event.magnitude + saturation_shortfall * saturation, 9.9), event, settings);
    source.magnitude_doubt = saturation_doubt * saturation;
    return source;
}

std::vector<Warning> source_warnings(const Event& event, const MappedSource& source, const MapSettings& settings) {
    std::vector<Warning> warnings;
    const double depth_km = source.likelier_depth_km();
    if (const double given = event.magnitude.value_or(source.magnitude); std::abs(source.magnitude - given) >= 0.05) {
        std::string_view code = source.magnitude > given ? "magnitude_raised" : "magnitude_lowered";
        code =
            std::abs(source.magnitude - given) < notable_shift || std::max(source.magnitude, given) < harmless_magnitude
                ? "magnitude_adjusted"
                : code;
        code = source.magnitude > given && source.observed_shift <= 0 ? "magnitude_converted" : code;
        warnings.push_back(message(code, source.magnitude, depth_km,
                                   event.magnitude_type.empty() ? "M" : event.magnitude_type, given));
    }
    const double given_km = event.hypocentre.depth_km;
    const double moved =
        source.below_crust - ramp(given_km, settings.crustal_max_depth_km, settings.vrancea_min_depth_km);
    if (moved > 0.01 && source.below_crust < 0.99) {
        warnings.push_back(message("depth_in_doubt", source.magnitude, 100 * source.below_crust, source.deep_depth_km,
                                   source.crustal_depth_km));
    } else if (std::abs(depth_km - given_km) >= 0.5) {
        const std::string_view code =
            event.rupture ? "depth_from_rupture" : (moved > 0.01 ? "depth_revised" : "depth_too_shallow");
        warnings.push_back(message(code, source.magnitude, depth_km, given_km));
    }
    return warnings;
}

}  // namespace vshake
