#pragma once

#include <string>
#include <string_view>

#include "core/formats/event_json.hpp"
#include "core/formats/observations_json.hpp"
#include "core/input_error.hpp"
#include "core/json.hpp"
#include "core/records/station_records.hpp"

namespace vshake::test {

/// Gives the bytes to every reader. The only way to refuse them is an InputError, and whatever is accepted must
/// come back unchanged from storage. Throws otherwise.
inline void read_anything(std::string_view bytes) {
    Inputs inputs;
    try {
        if (is_record_file(bytes)) {
            inputs.observations.stations = process_records({{"file", std::string(bytes)}}, std::nullopt, {}).stations;
        } else {
            inputs = read_inputs(bytes);
        }
    } catch (const InputError&) {
        return;
    }
    const auto stored = [](const auto& value) { return Json::parse(to_text(to_json(value))); };
    for (const auto& event : inputs.events) {
        if (event_from_json(stored(event)) != event) {
            throw std::logic_error("an event changes in storage: " + to_text(to_json(event)));
        }
    }
    if (observations_from_json(stored(inputs.observations)) != inputs.observations) {
        throw std::logic_error("observations change in storage: " + to_text(to_json(inputs.observations)));
    }
}

}  // namespace vshake::test
