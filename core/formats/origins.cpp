#include "core/formats/origins.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/formats/values.hpp"

namespace vshake {
namespace {

constexpr double highest_source_km = -10;

std::string_view own_part_of(std::string_view id) {
    const auto lower = lower_case(id);
    for (const std::string_view parameter : {"eventid=", "evid="}) {
        if (const auto at = lower.find(parameter); at != std::string::npos) {
            id.remove_prefix(at + parameter.size());
            return id.substr(0, id.find('&'));
        }
    }
    if (lower.starts_with("smi:") || lower.starts_with("quakeml:")) {
        return id.substr(id.rfind('/') + 1);
    }
    return lower.starts_with("event/") ? id.substr(6) : id;
}

/// FNV-1a, which unlike std::hash is the same in every build.
std::uint32_t stable_hash(std::string_view text) {
    std::uint32_t hash = 2166136261;
    for (const char byte : text) {
        hash = (hash ^ static_cast<unsigned char>(byte)) * 16777619;
    }
    return hash;
}

bool is_withdrawal(std::string_view type) {
    const auto simple = simplified(type);
    return simple == "notexisting" || simple == "deleted";
}

/// A type that is unknown here may be an earthquake, and must not keep one out.
bool says_no_earthquake(std::string_view type) {
    constexpr auto words = std::to_array<std::string_view>(
        {"explo", "blast", "quarry", "crash", "collapse", "slide", "avalanche", "sonic", "acoustic", "thunder",
         "meteor", "atmospheric", "roadcut", "icequake", "eruption", "rockburst", "notanearthquake"});
    // ISC's codes: k for known or s for suspected, and then a kind of explosion, or r for a rock burst. ls is a
    // landslide.
    constexpr auto codes =
        std::to_array<std::string_view>({"kh", "sh", "km", "sm", "kn", "sn", "kx", "sx", "kr", "sr", "ls"});
    const auto simple = simplified(type);
    return std::ranges::count(codes, simple) > 0 ||
           std::ranges::any_of(words, [&](auto word) { return simple.find(word) != std::string::npos; });
}

UnreadOrigin unread_origin_of(const OriginText& origin, const InputError& error) {
    const auto lon = parse_number(origin.lon);
    const auto lat = parse_number(origin.lat);
    const bool has_place = lon && lat && std::abs(*lon) <= 180 && std::abs(*lat) <= 90;
    return {label_of(origin.id), parse_number(origin.magnitude),
            has_place ? std::optional(Location{*lon, *lat}) : std::nullopt, error.what()};
}

OriginNote note_of(const OriginText& origin, const std::string& id, std::vector<std::string>& warnings) {
    OriginNote note;
    note.agency = label_of(origin.agency);
    note.source_id = label_of(origin.id);
    note.may_be_duplicate = simplified(origin.type) == "otherevent" || simplified(origin.type) == "duplicate";
    try {
        if (!is_blank(origin.updated)) {
            note.updated = parse_time("update time", origin.updated);
        }
    } catch (const InputError& error) {
        warnings.push_back(fmt::format("event {}: ignored its {}", id, error.what()));
    }
    for (const auto& text : origin.other_ids) {
        const auto other = event_id_from(text);
        if (!other.empty() && other != id && std::ranges::count(note.other_ids, other) == 0 &&
            note.other_ids.size() < max_other_ids) {
            note.other_ids.push_back(other);
        }
    }
    note.is_withdrawn = is_withdrawal(origin.type);
    if (note.is_withdrawn) {
        warnings.push_back(fmt::format("event {} has been withdrawn by its publisher", id));
    } else if (says_no_earthquake(origin.type)) {
        note.non_earthquake_type = replaced(shortened(origin.type), "_", " ");
        warnings.push_back(
            fmt::format("event {} is listed as {}, not as an earthquake", id, in_quotes(note.non_earthquake_type)));
    }
    return note;
}

/// Adds nothing if it throws.
void add_origin(Inputs& inputs, const OriginText& origin) {
    std::vector<std::string> warnings;
    Event event;
    event.id = event_id_from(origin.id);
    if (event.id.empty()) {
        throw InputError("id", "is missing; add it");
    }
    if (origin.time.empty()) {
        throw InputError("time", "is missing; add it");
    }
    event.time = parse_time("time", origin.time);
    event.hypocentre = {{number_of("lon", origin.lon), number_of("lat", origin.lat)},
                        number_of("depth", origin.depth) / origin.depth_units_per_km};
    if (origin.depth_units_per_km > 1 && event.hypocentre.depth_km > 0 &&
        event.hypocentre.depth_km * origin.depth_units_per_km <= max_depth_km) {
        warnings.push_back(
            fmt::format("event {0} has a depth of {1} m; if {1} km was meant, write it in metres, as QuakeML requires",
                        event.id, trimmed(origin.depth)));
    }
    if (auto& depth_km = event.hypocentre.depth_km; depth_km <= 0 && depth_km >= highest_source_km) {
        warnings.push_back(fmt::format("event {} has a depth of {} km, at or above sea level; {} km is used", event.id,
                                       depth_km, shallowest_depth_km));
        depth_km = shallowest_depth_km;
    }
    event.magnitude = optional_number_of("magnitude", origin.magnitude);
    if (event.magnitude) {
        event.magnitude_type = label_of(
            is_blank(origin.magnitude_type) ? unstated_magnitude_type : std::string_view(origin.magnitude_type), 16);
    } else {
        warnings.push_back(fmt::format("event {} has no magnitude: the file gives {}", event.id,
                                       origin.magnitude.empty() ? "none" : "mag=" + in_quotes(origin.magnitude)));
    }
    for (const auto& remark : origin.remarks) {
        warnings.push_back(fmt::format("event {} {}", event.id, remark));
    }
    event.place = label_of(origin.place);
    event.kind = origin.is_scenario ? EventKind::scenario : EventKind::actual;
    validate(event);
    inputs.origin_notes.push_back(note_of(origin, event.id, warnings));
    inputs.events.push_back(std::move(event));
    inputs.warnings.insert(inputs.warnings.end(), warnings.begin(), warnings.end());
}

}  // namespace

std::string event_id_from(std::string_view public_id) {
    const auto own = own_part_of(trimmed(public_id));
    std::string id(own);
    std::ranges::replace_if(
        id,
        [](char c) {
            return c != '-' && !is_valid_event_id({&c, 1});
        },
        '_');
    id.erase(0, id.find_first_not_of("-_"));
    if (id.size() > max_event_id_bytes) {
        id = fmt::format("{}-{:08x}", id.substr(0, max_event_id_bytes - 9), stable_hash(own));
    }
    return id;
}

std::vector<std::string> ids_to_ask_by(const std::string& source_id) {
    const std::string own(own_part_of(source_id));
    if (own == source_id || source_id.find('=') != std::string::npos) {
        return {own};
    }
    return {source_id, own};
}

void require_origin_count(std::size_t count) {
    if (count > max_origins_per_file) {
        throw InputError("input", fmt::format("has more than {} events; send it in parts", max_origins_per_file));
    }
}

Inputs read_origins(const std::vector<NumberedOrigin>& origins) {
    Inputs inputs;
    for (const auto& [row, origin, problem] : origins) {
        try {
            if (!problem.empty()) {
                throw InputError("event", problem);
            }
            add_origin(inputs, origin);
        } catch (const InputError& error) {
            const auto id = event_id_from(origin.id);
            if (is_withdrawal(origin.type) && !id.empty()) {
                inputs.withdrawn_ids.push_back(id);
                inputs.warnings.push_back(fmt::format("event {} has been withdrawn by its publisher", id));
            } else if (origins.size() == 1) {
                throw UnreadOriginError(error, unread_origin_of(origin, error));
            } else {
                inputs.refused.push_back({row, id, error.field(), error.cause()});
                inputs.unread_origins.push_back(unread_origin_of(origin, error));
            }
        }
    }
    return inputs;
}

Inputs read_origin_of_stations(const std::vector<NumberedOrigin>& origins) {
    try {
        return read_origins(origins);
    } catch (const InputError& error) {
        Inputs inputs;
        inputs.warnings.push_back(fmt::format("ignored the earthquake beside the stations: {}", error.what()));
        return inputs;
    }
}

}  // namespace vshake
