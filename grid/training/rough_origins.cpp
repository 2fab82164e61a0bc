#include "grid/training/rough_origins.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <string>

#include "core/base/json.hpp"
#include "grid/prediction/prediction.hpp"

namespace vshake {
namespace {

struct RoughOrigin {
    double magnitude_error = 0;
    std::optional<double> depth_km;
    std::optional<std::string> magnitude_type;
};

std::vector<RoughOrigin> rough_origins() {
    std::vector<RoughOrigin> origins;
    for (const auto depth_km : {std::optional<double>(), std::optional(10.0), std::optional(33.0)}) {
        for (const double error : {-1.9, -1.4, -0.9, -0.4, 0.0, 0.4, 0.8}) {
            origins.push_back({error, depth_km});
        }
    }
    origins.push_back({-0.6, std::nullopt, "ML"});
    return origins;
}

MapInputs spoilt(MapInputs inputs, const RoughOrigin& rough) {
    Event& event = inputs.event;
    event.rupture.reset();
    event.magnitude = rounded(event.magnitude.value() + rough.magnitude_error, 2);
    event.magnitude_type = rough.magnitude_type.value_or(event.magnitude_type);
    event.hypocentre.depth_km = rough.depth_km.value_or(event.hypocentre.depth_km);
    return inputs;
}

}  // namespace

Json rough_origin_trial(const std::vector<MapInputs>& events) {
    std::map<SourceKind, std::vector<MapInputs>> by_kind;
    for (const auto& inputs : events) {
        if (inputs.event.magnitude) {
            by_kind[Prediction(inputs.event, inputs.settings).choice().main_kind()].push_back(inputs);
        }
    }
    Json rows = Json::array();
    for (const auto& [kind, sound] : by_kind) {
        for (const auto& rough : rough_origins()) {
            std::vector<MapInputs> trial(sound.size());
            std::ranges::transform(sound, trial.begin(),
                                   [&](const MapInputs& inputs) { return spoilt(inputs, rough); });
            Tallies totals;
            for (const auto& result : validate_events(trial, false)) {
                for (const auto& [key, tally] : result.tallies) {
                    totals[key].add(tally);
                }
            }
            rows.push_back({{"source", name_of(kind)},
                            {"magnitude_error", rough.magnitude_error},
                            {"magnitude_type", or_null(rough.magnitude_type)},
                            {"depth_km", or_null(rough.depth_km)},
                            {"events", trial.size()},
                            {"figures", figures_of(totals)}});
        }
    }
    return rows;
}

}  // namespace vshake
