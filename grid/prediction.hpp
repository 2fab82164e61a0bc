#pragma once

#include <map>
#include <span>
#include <stdexcept>
#include <vector>

#include "core/event.hpp"
#include "core/json_fwd.hpp"
#include "core/models/sorensen_2010.hpp"
#include "core/source_geometry.hpp"
#include "core/warning.hpp"
#include "grid/map_settings.hpp"

namespace vshake {

/// No model covers the event. It is valid input, and is kept, but gets no map.
class NotMappable : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The shaking expected from the origin alone. Values are in field units: intensity, or log10 of a peak.
class Prediction {
public:
    /// Throws NotMappable.
    Prediction(const Event& event, const MapSettings& settings);

    double at(Quantity quantity, Location site) const;
    /// at() for every node, to within 0.002.
    std::map<Quantity, Raster> on(const Lattice& lattice, std::span<const Quantity> quantities) const;

    /// How the truth scatters about this prediction.
    FieldModel field_model(Quantity quantity) const;

    const SourceGeometry& source() const { return source_; }
    /// Whether the model was fitted to data as far out as this.
    bool covers(Location site) const;
    /// Each limit of the model that this event or the grid passes.
    const std::vector<Warning>& warnings() const { return warnings_; }
    /// The models in use, for info.json.
    Json describe() const;

private:
    void warn_of_limits(const Event& event);

    MapSettings settings_;
    SourceGeometry source_;
    sorensen_2010::Form form_;
    double magnitude_;
    bool is_extrapolated_ = false;
    std::vector<Warning> warnings_;
};

}  // namespace vshake
