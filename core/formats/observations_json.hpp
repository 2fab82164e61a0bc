#pragma once

// vshake's own observation format: {"stations": [...], "reports": [...]}, a plain list, or one entry.

#include "core/formats/document.hpp"
#include "core/formats/inputs.hpp"

namespace vshake {

bool is_observations_json(const Document& document);
Inputs read_observations_json(const Document& document);

class RowReader;
/// Reads one station or report from a JSON object; a bad one becomes a Refusal.
void read_json_entry(RowReader& reader, std::size_t position, const Json& entry);

Json to_json(const Channel& channel);
Json to_json(const Station& station);
Json to_json(const Report& report);
Json to_json(const Observations& observations);

/// The inverse of to_json(), for stored documents. Throws InputError if any entry is refused.
Observations observations_from_json(const Json& json);

}  // namespace vshake
