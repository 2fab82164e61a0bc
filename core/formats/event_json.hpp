#pragma once

// vshake's own event format, which is also how events are stored and served.

#include <string>
#include <vector>

#include "core/formats/document.hpp"
#include "core/formats/inputs.hpp"

namespace vshake {

bool is_event_json(const Document& document);
Inputs read_event_json(const Document& document);

/// Throws InputError. Keys that mean nothing here are listed in `warnings`, if given.
Event event_from_json(const Json& json, std::vector<std::string>* warnings = nullptr);
Json to_json(const Event& event);

}  // namespace vshake
