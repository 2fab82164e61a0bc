#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/base/time.hpp"
#include "core/domain/rupture.hpp"

namespace vshake {

enum class EventKind { actual, scenario, exercise };

std::string_view name_of(EventKind kind);
EventKind parse_event_kind(std::string_view name);

/// Whether a person has checked a map, or withdrawn its event as false.
enum class MapStatus { automatic, reviewed, cancelled };

std::string_view name_of(MapStatus status);
MapStatus parse_map_status(std::string_view name);

struct Event {
    std::string id;
    UtcTime time;
    DeepPoint hypocentre;
    std::optional<double> magnitude;  ///< a first location may come without one
    std::string magnitude_type;
    std::string place;
    EventKind kind = EventKind::actual;
    std::optional<Rupture> rupture;

    bool operator==(const Event&) const = default;
};

inline constexpr std::size_t max_event_id_bytes = 64;

/// Ids become folder names and URL segments: letters, digits, `-` and `_`, starting with a letter or digit.
bool is_valid_event_id(std::string_view id);

/// Throws InputError naming the first bad field.
void validate(const Event& event);

/// True for Mw and its variants (Mww, Mwc, Mwb, Mwr, Mwp), in any letter case.
bool is_moment_magnitude(std::string_view magnitude_type);

/// True for the local, body-wave and duration magnitudes, which stop growing with the earthquake above about 6.
bool is_saturating_magnitude(std::string_view magnitude_type);

}  // namespace vshake
