#pragma once

#include <string>
#include <vector>

#include "core/base/json_fwd.hpp"
#include "core/base/version.hpp"
#include "core/domain/event.hpp"
#include "core/domain/warning.hpp"

namespace vshake {

/// What every product says about itself, so that a file passed on alone never looks surer than it is.
struct MapLabel {
    Event event;
    int version = 1;
    UtcTime created;
    std::vector<Warning> warnings;
    MapStatus status = MapStatus::automatic;
    std::string software{software_version()};  ///< the version of vshake that writes the file
};

/// {"event", "kind", "status", "version", "created", "warnings", "software"}
Json to_json(const MapLabel& label);
MapLabel map_label_from_json(const Json& json);

}  // namespace vshake
