#include "core/domain/event.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"

namespace vshake {
namespace {

constexpr std::array<std::string_view, 3> kind_names{"actual", "scenario", "exercise"};
constexpr std::array<std::string_view, 3> status_names{"automatic", "reviewed", "cancelled"};

template <typename Enum>
Enum parse_choice(const std::string& field, const std::array<std::string_view, 3>& names, std::string_view name) {
    const auto* found = std::ranges::find(names, lower_case(trimmed(name)));
    if (found == names.end()) {
        throw InputError(field,
                         fmt::format("is {}; it must be {}, {} or {}", in_quotes(name), names[0], names[1], names[2]));
    }
    return static_cast<Enum>(found - names.begin());
}

bool is_letter_or_digit(char c) {
    return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

}  // namespace

std::string_view name_of(EventKind kind) {
    return kind_names.at(static_cast<std::size_t>(kind));
}

EventKind parse_event_kind(std::string_view name) {
    return parse_choice<EventKind>("kind", kind_names, name);
}

std::string_view name_of(MapStatus status) {
    return status_names.at(static_cast<std::size_t>(status));
}

MapStatus parse_map_status(std::string_view name) {
    return parse_choice<MapStatus>("status", status_names, name);
}

bool is_valid_event_id(std::string_view id) {
    return !id.empty() && id.size() <= max_event_id_bytes && is_letter_or_digit(id.front()) &&
           std::ranges::all_of(id, [](char c) { return is_letter_or_digit(c) || c == '-' || c == '_'; });
}

void validate(const Event& event) {
    if (!is_valid_event_id(event.id)) {
        throw InputError("id", fmt::format("is {}; use 1 to {} letters, digits, - and _, starting with a letter or a "
                                           "digit (no dots or slashes)",
                                           in_quotes(event.id), max_event_id_bytes));
    }
    validate(event.hypocentre.location);
    require_positive("depth_km", event.hypocentre.depth_km, max_depth_km);
    if (event.magnitude) {
        require_within("magnitude", *event.magnitude, -2, 9.9);
    }
    require_plain_text("magnitude_type", event.magnitude_type, 20);
    require_plain_text("place", event.place, 300);
    if (event.rupture) {
        validate(*event.rupture, event.hypocentre);
    }
}

bool is_moment_magnitude(std::string_view magnitude_type) {
    return lower_case(magnitude_type).starts_with("mw");
}

bool is_saturating_magnitude(std::string_view magnitude_type) {
    const std::string type = lower_case(magnitude_type);
    return type.starts_with("ml") || type.starts_with("mb") || type.starts_with("md") || type == "mc";
}

}  // namespace vshake
