#pragma once

// Which models predict an earthquake. Every boundary is a ramp, so a revised origin never makes the map jump.

#include <array>
#include <stdexcept>
#include <vector>

#include "core/domain/event.hpp"
#include "core/domain/warning.hpp"
#include "grid/prediction/map_settings.hpp"
#include "grid/prediction/mapped_source.hpp"
#include "grid/prediction/source_models.hpp"

namespace vshake {

/// No model covers the event. It is valid input, and is kept, but gets no map.
class NotMappable : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// How much of what small earthquakes taught applies: all of it up to magnitude 5.2, and none from 6.4.
double weak_motion_share(double magnitude);

class ModelChoice {
public:
    /// Throws NotMappable. `deep` and `crustal` are the mapped source at each of its two depths.
    ModelChoice(const Event& event, const MappedSource& mapped, const ModelSource& deep, const ModelSource& crustal,
                const MapSettings& settings);

    const SourceModels& models(SourceKind kind) const { return models_.at(static_cast<std::size_t>(kind)); }

    /// The three weights sum to 1.
    double weight(SourceKind kind) const { return weights_.at(static_cast<std::size_t>(kind)); }
    /// The weight of that kind's calibration: its adjustments and its station terms.
    double calibrated_weight(SourceKind kind) const;
    SourceKind main_kind() const;

    /// How far the map is extrapolated: 0 well inside one model's range, and 1 where tau_extrapolated applies in full.
    double extrapolation(Quantity quantity) const;
    /// Each limit that this event or the grid passes, the gravest first.
    const std::vector<Warning>& warnings() const { return warnings_; }

private:
    void check_magnitude(const Event& event);
    void check_place(const Event& event, const MapSettings& settings, double in_vrancea);
    void check_magnitude_range();
    void check_depth_range(const ModelSource& deep, const ModelSource& crustal);
    void check_blend(const ModelSource& deep, const ModelSource& crustal, const MapSettings& settings);
    void extrapolate(double share);

    double magnitude_;
    std::array<SourceModels, source_kinds.size()> models_;
    std::array<double, source_kinds.size()> weights_{};
    double intensity_extrapolation_ = 0;
    double motion_extrapolation_ = 0;
    std::vector<Warning> warnings_;
};

/// How far a place lies from the nearest edge of the box; 0 inside it.
double km_outside(const Bounds& box, Location location);

/// Throws NotMappable if the epicentre is far from both the grid and Romania.
void require_in_region(const Event& event, const MapSettings& settings);

}  // namespace vshake
