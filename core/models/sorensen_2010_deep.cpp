// Sørensen et al. (2010), with vshake's own correction for deep earthquakes.
//
// In the paper's Table 8, the highest observed intensity lies 0.8 to 1.0 degrees above the prediction for the two
// hypocentres at 125 and 150 km, and on average 0.2 below it for the three near 90 km. The correction is 0.7 degrees,
// growing from 100 to 130 km of depth. It fades with distance, because the equation was fitted to the whole maps of
// those two earthquakes and can therefore miss only their middles. Two earthquakes are thin evidence, hence the sigma.

#include <cmath>

#include "core/base/statistics.hpp"
#include "core/models/ground_motion_model.hpp"

namespace vshake {

GroundMotionModel sorensen_2010_model();

namespace {

constexpr double deep_correction_degrees = 0.7;
constexpr double deep_correction_reach_km = 200;
constexpr double deep_correction_sigma = 0.5;

const GroundMotionModel& uncorrected_model() {
    static const GroundMotionModel model = sorensen_2010_model();
    return model;
}

double deep_share(const ModelSource& source) {
    return ramp(source.depth_km(), 100, 130);
}

}  // namespace

GroundMotionModel sorensen_2010_deep_model() {
    GroundMotionModel model = uncorrected_model();
    model.id = "sorensen_2010_deep";
    model.median = [](Quantity quantity, const ModelSource& source, const ModelSite& site) {
        const double nearness = std::exp(-std::pow(site.distance_km / deep_correction_reach_km, 2));
        return uncorrected_model().median(quantity, source, site) +
               deep_correction_degrees * deep_share(source) * nearness;
    };
    model.choose_form = [](const ModelSource& source) {
        ModelForm form = uncorrected_model().form_for(source);
        form.extra_sigma = deep_correction_sigma * deep_share(source);
        form.departure = deep_share(source) > 0 ? "raised for depth" : "";
        return form;
    };
    return model;
}

}  // namespace vshake
