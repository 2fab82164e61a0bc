#include "core/models/vacareanu_2015.hpp"

#include <map>
#include <numbers>

#include "core/models/ground_motion_model.hpp"
#include "core/models/model_arguments.hpp"

namespace vshake::vacareanu_2015 {

double log10_acceleration(Quantity quantity, double moment_magnitude, double depth_km, double hypocentral_km) {
    struct Row {
        double c1, c2, c3, c4, fore_arc, c7, average_ground;
    };
    // clang-format off
    static const std::map<Quantity, Row> rows{
        {Quantity::pga,   { 9.6231, 1.4232, -0.1555, -1.1316, -0.0024, -0.0007,  0.0488}},
        {Quantity::psa03, {10.7033, 1.4580, -0.1187, -1.2340, -0.0026,  0.0000,  0.0991}},
        {Quantity::psa10, { 8.9987, 1.9964, -0.2658, -1.1226, -0.0031, -0.0009, -0.0955}},
        {Quantity::psa30, { 4.5395, 2.2812, -0.2256, -0.5340, -0.0054, -0.0034, -0.0387}},
    };
    // clang-format on
    const Row& c = rows.at(quantity);
    const double m = checked_magnitude(moment_magnitude) - 6;
    const double r = std::max(checked_distance_km(hypocentral_km), 1.0);
    return (c.c1 + c.c2 * m + c.c3 * m * m + c.c4 * std::log(r) + c.fore_arc * r +
            c.c7 * checked_distance_km(depth_km) + c.average_ground) /
           std::numbers::ln10;
}

}  // namespace vshake::vacareanu_2015

namespace vshake {

GroundMotionModel vacareanu_2015_model() {
    return {.id = "vacareanu_2015",
            .citation = "Văcăreanu et al. 2015",
            .quantities = {Quantity::pga, Quantity::psa03, Quantity::psa10, Quantity::psa30},
            .component = HorizontalComponent::geometric_mean,
            .magnitudes = {5, 8},
            .depths_km = {60, 200},
            .max_distance_km = 300,
            .median = [](Quantity quantity, const ModelSource& source, const ModelSite& site) {
                return vacareanu_2015::log10_acceleration(quantity, source.moment_magnitude, source.depth_km(),
                                                          site.distance_km);
            }};
}

}  // namespace vshake
