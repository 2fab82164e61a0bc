#include "core/models/allen_2012.hpp"

#include <algorithm>
#include <cmath>

#include "core/models/ground_motion_model.hpp"
#include "core/models/model_arguments.hpp"

namespace vshake::allen_2012 {

double intensity_at_hypocentral_distance(double moment_magnitude, double distance_km) {
    const double m = checked_magnitude(moment_magnitude);
    const double r = checked_distance_km(distance_km);
    // The near-source term passes through zero at magnitude 2.7; the floor keeps the logarithm finite there.
    const double near_km = std::max(-0.209 + 2.042 * std::exp(m - 5), 0.1);
    return 2.085 + 1.428 * m - 1.402 * std::log(std::hypot(r, near_km)) + 0.078 * std::log(std::max(r, 50.0) / 50);
}

double intensity_at_rupture_distance(double moment_magnitude, double distance_km) {
    const double m = checked_magnitude(moment_magnitude);
    return 3.950 + 0.913 * m -
           1.107 * std::log(std::hypot(checked_distance_km(distance_km), 1 + 0.813 * std::exp(m - 5)));
}

}  // namespace vshake::allen_2012

namespace vshake {

GroundMotionModel allen_2012_model() {
    return {.id = "allen_2012",
            .citation = "Allen et al. 2012",
            .quantities = {Quantity::intensity},
            .distance = DistanceMeasure::rupture,
            .magnitudes = {5, 7.9},
            .max_distance_km = 300,
            .median = [](Quantity, const ModelSource& source, const ModelSite& site) {
                return source.geometry.is_point()
                           ? allen_2012::intensity_at_hypocentral_distance(source.moment_magnitude, site.distance_km)
                           : allen_2012::intensity_at_rupture_distance(source.moment_magnitude, site.distance_km);
            }};
}

}  // namespace vshake
