#pragma once

// The common ground of other agencies' origin formats.

#include <string>
#include <string_view>
#include <vector>

#include "core/formats/inputs.hpp"

namespace vshake {

/// Where a catalogue puts a source at or above sea level.
inline constexpr double shallowest_depth_km = 1;

/// One solution as its file spells it.
struct OriginText {
    std::string id;
    std::string time;
    std::string lon;
    std::string lat;
    std::string depth;
    double depth_units_per_km = 1;
    std::string magnitude;
    std::string magnitude_type;
    std::string place;
    std::string type;  ///< a QuakeML event type or an ISC code
    bool is_scenario = false;
    std::string agency;
    std::string updated;
    std::vector<std::string> other_ids;
};

/// A valid id from a catalogue's. Of a resource identifier it takes the `eventid` parameter, or else the last segment.
/// Other characters become `_`, and a long id ends in a hash of the whole.
std::string event_id_from(std::string_view public_id);

/// Adds the event and its note, and any warnings. Throws InputError, and then adds nothing.
void add_origin(Inputs& inputs, const OriginText& origin);

struct NumberedOrigin {
    std::size_t row = 0;
    OriginText origin;
    std::string problem;  ///< why the entry could not be taken apart, if so
};

/// A bad origin becomes a Refusal; if it is the only one, this throws InputError.
Inputs read_origins(const std::vector<NumberedOrigin>& origins);

}  // namespace vshake
