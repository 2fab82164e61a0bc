#include "core/models/ground_motion_model.hpp"

namespace vshake {

bool GroundMotionModel::gives_spectra() const {
    return std::ranges::all_of(spectral_quantities, [this](Quantity quantity) { return gives(quantity); });
}

double GroundMotionModel::distance_km(const SourceDistances& distances) const {
    if (distance == DistanceMeasure::hypocentral) {
        return distances.hypocentral_km;
    }
    return distance == DistanceMeasure::rupture ? distances.rupture_km : distances.joyner_boore_km;
}

ModelForm GroundMotionModel::form_for(const ModelSource& source) const {
    if (choose_form != nullptr) {
        return choose_form(source);
    }
    if (distance == DistanceMeasure::joyner_boore) {
        return {source.geometry.is_point() ? "epicentral" : "joyner_boore", source.depth_km()};
    }
    const bool takes_rupture = distance == DistanceMeasure::rupture && !source.geometry.is_point();
    return {takes_rupture ? "rupture" : "hypocentral", source.depth_km()};
}

bool GroundMotionModel::covers(Location site, const SourceDistances& distances) const {
    return distance_km(distances) <= max_distance_km && (!region || region->contains(site));
}

}  // namespace vshake
