#pragma once

#include <string>

#include "core/base/parameter.hpp"
#include "grid/impact/region.hpp"

namespace vshake {

struct RegionSettings {
    std::string places_file;  ///< empty for the shipped places
    std::string cap_sender = "vshake@localhost";
    std::string issuer;
    Actions actions;
};

Parameters parameters_of(RegionSettings& settings);

/// Reads [actions], and removes it. Each level is one text, or a text for each language. Throws InputError.
Actions take_actions(Json& document);
SettingsTable actions_example();

/// Throws InputError naming the setting, and for a bad file of places, the row.
Region load_region(const RegionSettings& settings);

}  // namespace vshake
