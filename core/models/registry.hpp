#pragma once

#include <deque>
#include <string_view>

#include "core/models/ground_motion_model.hpp"

namespace vshake {

/// Every model that the settings may name.
const std::deque<GroundMotionModel>& registered_models();

/// Throws InputError if no model has this id.
const GroundMotionModel& model_named(std::string_view id);

/// Adds a model that is not built in, as a test does. Call it before any thread makes a map.
void register_model(GroundMotionModel model);

}  // namespace vshake
