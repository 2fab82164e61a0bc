#include "core/formats/source_txt.hpp"

#include <fmt/core.h>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/formats/encoding.hpp"
#include "core/formats/lines.hpp"
#include "core/formats/origins.hpp"
#include "core/formats/values.hpp"

namespace vshake {
namespace {

constexpr std::size_t max_source_txt_lines = 1000;

/// Applies one line to the event. Returns false for a key that changes nothing in a map, such as mech.
bool override_field(Event& event, const std::string& key, std::string_view value) {
    if (key == "lon") {
        event.hypocentre.location.lon = number_of(key, value);
    } else if (key == "lat") {
        event.hypocentre.location.lat = number_of(key, value);
    } else if (key == "depth") {
        event.hypocentre.depth_km = number_of(key, value);
    } else if (key == "mag") {
        event.magnitude = number_of(key, value);
        event.magnitude_type = std::string(unstated_magnitude_type);
    } else if (key == "time") {
        event.time = parse_time(key, value);
    } else if (key == "locstring" || key == "location") {
        event.place = label_of(value);
    } else if (key == "id" || key == "eid") {
        event.id = event_id_from(value);
    } else if (key == "event_type" && lower_case(value) == "scenario") {
        event.kind = EventKind::scenario;
    } else {
        return false;
    }
    return true;
}

}  // namespace

std::vector<std::string> apply_source_txt(Event& event, std::string_view bytes) {
    const auto text = decode_text(bytes);
    Event changed = event;
    std::vector<std::string> notes;
    for_each_line(text, [&](std::size_t number, std::string_view line) {
        if (line.starts_with('#')) {
            return;
        }
        if (notes.size() == max_source_txt_lines) {
            throw InputError("input", fmt::format("has more than {} lines of key=value", max_source_txt_lines));
        }
        const auto equals = line.find('=');
        if (equals == std::string_view::npos) {
            throw InputError(fmt::format("line {}", number), "has no =; write it as mag=7.2");
        }
        const bool is_used =
            override_field(changed, lower_case(trimmed(line.substr(0, equals))), trimmed(line.substr(equals + 1)));
        notes.push_back(fmt::format("{} {}", in_quotes(line), is_used ? "overrides the origin" : "is not used"));
    });
    validate(changed);
    event = std::move(changed);
    return notes;
}

}  // namespace vshake
