#include "core/models/kotha_2020.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include "core/base/statistics.hpp"
#include "core/models/ground_motion_model.hpp"
#include "core/models/model_arguments.hpp"

namespace vshake::kotha_2020 {

double log10_motion(Quantity quantity, double moment_magnitude, double depth_km, double joyner_boore_km) {
    struct Row {
        double e1, b1, b2, b3, c1, c2, c3;
    };
    // clang-format off
    static constexpr std::array<Row, 5> rows{{
        {3.937823, 2.065732, 0.304988, 0.444774, -1.497875, 0.281241, -0.609876},  // PGA
        {1.119122, 2.557711, 0.353267, 0.879840, -1.419313, 0.270681, -0.304426},  // PGV
        {4.652523, 2.092786, 0.194930, 0.557035, -1.240713, 0.137001, -0.660466},  // 0.3 s
        {3.369820, 2.742498, 0.256784, 0.896648, -1.124434, 0.085438, -0.317466},  // 1.0 s
        {1.582592, 3.446408, 0.454952, 1.313954, -1.156645, 0.149490, -0.149051},  // 3.0 s
    }};
    // clang-format on
    const Row& c = rows.at(static_cast<std::size_t>(quantity) - static_cast<std::size_t>(Quantity::pga));
    const double m = checked_magnitude(moment_magnitude) - 5.7;
    const double h = 4 * (1 + ramp(checked_distance_km(depth_km), 10, 15) + ramp(depth_km, 20, 25));
    const double r = std::hypot(checked_distance_km(joyner_boore_km), h);
    const double r0 = std::hypot(30.0, h);
    const double of_magnitude = m <= 0 ? c.b1 * m + c.b2 * m * m : c.b3 * m;
    return (c.e1 + of_magnitude + (c.c1 + c.c2 * (moment_magnitude - 4.5)) * std::log(r / r0) + c.c3 * (r - r0) / 100) /
           std::numbers::ln10;
}

/// A rupture of unknown direction is nearer to most places than its epicentre is, by up to 0.3 of its length. The
/// length is Wells and Coppersmith's (1994), below the surface.
static double likely_joyner_boore_km(double moment_magnitude, double epicentral_km) {
    const double reach_km = 0.3 * std::pow(10.0, -2.44 + 0.59 * moment_magnitude);
    return epicentral_km * epicentral_km / (epicentral_km + reach_km);
}

}  // namespace vshake::kotha_2020

namespace vshake {

GroundMotionModel kotha_2020_model() {
    return {.id = "kotha_2020",
            .citation = "Kotha et al. 2020",
            .quantities = {motion_quantities.begin(), motion_quantities.end()},
            .distance = DistanceMeasure::joyner_boore,
            .component = HorizontalComponent::geometric_mean,
            .magnitudes = {3, 7.4},
            .depths_km = {0, 40},
            .max_distance_km = 545,
            .median = [](Quantity quantity, const ModelSource& source, const ModelSite& site) {
                const double magnitude = source.moment_magnitude;
                return kotha_2020::log10_motion(quantity, magnitude, source.depth_km(),
                                                source.geometry.is_point()
                                                    ? kotha_2020::likely_joyner_boore_km(magnitude, site.distance_km)
                                                    : site.distance_km);
            }};
}

}  // namespace vshake
