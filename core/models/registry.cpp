#include "core/models/registry.hpp"

#include <algorithm>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"

namespace vshake {

/// Declares the function and calls it, so that a model needs no header and takes one line here.
#define VSHAKE_ADD_MODEL(describe)       \
    extern GroundMotionModel describe(); \
    models.push_back((describe)())

static std::deque<GroundMotionModel> built_in_models() {
    std::deque<GroundMotionModel> models;
    VSHAKE_ADD_MODEL(allen_2012_model);
    VSHAKE_ADD_MODEL(kotha_2020_model);
    VSHAKE_ADD_MODEL(manea_2021_model);
    VSHAKE_ADD_MODEL(sorensen_2010_model);
    VSHAKE_ADD_MODEL(sorensen_2010_deep_model);
    VSHAKE_ADD_MODEL(vacareanu_2015_model);
    return models;
}

static std::deque<GroundMotionModel>& registry() {
    static auto models = built_in_models();
    return models;
}

const std::deque<GroundMotionModel>& registered_models() {
    return registry();
}

const GroundMotionModel& model_named(std::string_view id) {
    const auto found = std::ranges::find(registry(), id, &GroundMotionModel::id);
    if (found == registry().end()) {
        throw InputError("model", in_quotes(id) + " is not a model of this release");
    }
    return *found;
}

void register_model(GroundMotionModel model) {
    registry().push_back(std::move(model));
}

}  // namespace vshake
