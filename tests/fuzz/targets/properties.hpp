#pragma once

#include <stdexcept>
#include <string>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/formats/event_json.hpp"
#include "core/formats/observations_json.hpp"

namespace vshake::test {

inline void require_that(bool holds, const char* property) {
    if (!holds) {
        throw std::logic_error(std::string("it is not true that ") + property);
    }
}

/// For steps after the input was accepted, where an InputError is a finding too.
template <typename Step>
auto without_refusal(Step step) {
    try {
        return step();
    } catch (const InputError& error) {
        throw std::logic_error(std::string("what was accepted is then refused: ") + error.what());
    }
}

template <typename Value, typename FromJson>
void require_survives_storage(const Value& value, FromJson from_json) {
    const std::string stored = to_text(to_json(value));
    if (without_refusal([&] { return from_json(Json::parse(stored)); }) != value) {
        throw std::logic_error("this changes in storage: " + stored);
    }
}

inline void require_survives_storage(const Event& event) {
    require_survives_storage(event, [](const Json& json) { return event_from_json(json); });
}

inline void require_survives_storage(const Observations& observations) {
    require_survives_storage(observations, observations_from_json);
}

}  // namespace vshake::test
