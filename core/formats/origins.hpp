#pragma once

// The common ground of other agencies' origin formats.

#include <string>
#include <string_view>
#include <vector>

#include "core/formats/inputs.hpp"

namespace vshake {

/// FDSN services stop at 20,000.
inline constexpr std::size_t max_origins_per_file = 50'000;
inline constexpr std::size_t max_other_ids = 50;

/// Where a catalogue puts a source at or above sea level.
inline constexpr double shallowest_depth_km = 1;

/// No revision moves an origin further in time. An id that comes back from further away names another earthquake.
inline constexpr std::chrono::minutes max_revision_shift{10};
inline constexpr std::string_view unstated_magnitude_type = "M";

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
    std::vector<std::string> remarks;  ///< choices made in reading it, which become warnings
};

/// A valid id from a catalogue's. Of a resource identifier it takes the `eventid` parameter, or else the last segment.
/// Other characters become `_`, and a long id ends in a hash of the whole.
std::string event_id_from(std::string_view public_id);

/// The values of `eventid` by which an FDSN service may know an event, the likeliest first. Some services know it by
/// its whole resource identifier, and others by the last part.
std::vector<std::string> ids_to_ask_by(const std::string& source_id);

struct NumberedOrigin {
    std::size_t row = 0;
    OriginText origin;
    std::string problem;  ///< why the entry could not be taken apart, if so
};

/// Throws InputError past max_origins_per_file.
void require_origin_count(std::size_t count);

/// A bad origin becomes a Refusal; if it is the only one, this throws InputError.
Inputs read_origins(const std::vector<NumberedOrigin>& origins);

/// Adds an origin that comes beside stations. A bad one is only a warning, so that it does not cost them.
Inputs read_origin_of_stations(const std::vector<NumberedOrigin>& origins);

}  // namespace vshake
