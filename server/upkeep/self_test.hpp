#pragma once

#include "grid/prediction/map_settings.hpp"

namespace vshake {

/// Builds the map of 1977 and its products, unseen, and checks them against a published value. That proves the
/// libraries and their data files, and whatever files the settings name. Throws, with the cause, if anything is wrong.
void run_self_test(const MapSettings& settings);

}  // namespace vshake
