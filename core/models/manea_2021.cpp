#include "core/models/manea_2021.hpp"

#include <map>
#include <numbers>

#include "core/models/ground_motion_model.hpp"
#include "core/models/model_arguments.hpp"
#include "core/models/sorensen_2010.hpp"

namespace vshake::manea_2021 {

double log10_acceleration(Quantity quantity, double moment_magnitude, double depth_km, double hypocentral_km) {
    struct Row {
        double p0, p1, p2, p3, p4, fore_arc, class_b;
    };
    // clang-format off
    static const std::map<Quantity, Row> rows{
        {Quantity::pga,   {4.025595, 1.621585, -0.292480,  0.214168, -0.007613, -0.007789, -0.220612}},
        {Quantity::psa03, {7.961656, 1.763811, -0.383947, -0.597177, -0.006754, -0.005281,  0.117093}},
        {Quantity::psa10, {4.897982, 2.282278, -0.450046, -0.089679, -0.008454, -0.007639, -0.186378}},
        {Quantity::psa30, {2.312946, 2.648337, -0.175360, -0.278351, -0.002380, -0.006100,  0.024080}},
    };
    // clang-format on
    const Row& c = rows.at(quantity);
    const double m = checked_magnitude(moment_magnitude) - 5.7;
    const double r = std::max(checked_distance_km(hypocentral_km), 1.0);
    return (c.p0 + c.p1 * m + c.p2 * m * m + c.p3 * std::log(r) + c.fore_arc * r +
            c.p4 * checked_distance_km(depth_km) + c.class_b) /
           std::numbers::ln10;
}

}  // namespace vshake::manea_2021

namespace vshake {

GroundMotionModel manea_2021_model() {
    return {
        .id = "manea_2021",
        .citation = "Manea et al. 2021",
        .quantities = {Quantity::pga, Quantity::psa03, Quantity::psa10, Quantity::psa30},
        .component = HorizontalComponent::geometric_mean,
        // The paper starts at Mw 4.0; docs/accuracy.md scores it from 3.7. No Vrancea model was fitted below 181 km.
        .magnitudes = {3.7, 7.4},
        .depths_km = {70, 181},
        .max_distance_km = 500,
        .region = sorensen_2010::fitted_region,
        .median = [](Quantity quantity, const ModelSource& source, const ModelSite& site) {
            return manea_2021::log10_acceleration(quantity, source.moment_magnitude, source.depth_km(),
                                                  site.distance_km);
        }};
}

}  // namespace vshake
