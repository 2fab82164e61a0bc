#pragma once

// vshake's own observation format: {"stations": [...], "reports": [...]}, a plain list, or one entry.

#include "core/formats/document.hpp"
#include "core/formats/inputs.hpp"
#include "core/formats/observation_row.hpp"

namespace vshake {

bool is_observations_json(const Document& document);
Inputs read_observations_json(const Document& document);

/// Reads one station or report from a JSON object; a bad one becomes a Refusal. Coordinates in `known` go before the
/// object's own, and a code in it stands in for a missing one.
void read_json_entry(RowReader& reader, std::size_t position, const Json& entry, const ObservationRow& known = {});

Json to_json(const Channel& channel);
Json to_json(const Station& station);
Json to_json(const Report& report);
Json to_json(const Observations& observations);

/// The inverse of to_json(), for stored documents. Throws InputError if any entry is refused.
Observations observations_from_json(const Json& json);

}  // namespace vshake
