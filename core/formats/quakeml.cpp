#include "core/formats/quakeml.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/formats/origins.hpp"
#include "core/formats/xml.hpp"

namespace vshake {
namespace {

using pugi::xml_node;

std::optional<UtcTime> creation_time_of(xml_node element) {
    const auto text = text_at(element, "creationInfo/creationTime");
    try {
        return text.empty() ? std::nullopt : std::optional(parse_time("creationTime", text));
    } catch (const InputError&) {
        return std::nullopt;  // it only orders solutions, and must not cost the event
    }
}

/// Picks the best child, or the first among equals. Gives a null node if there is none.
xml_node newest_of(std::vector<xml_node> elements) {
    std::erase_if(elements, [](xml_node element) { return text_at(element, "evaluationStatus") == "rejected"; });
    xml_node newest;
    std::optional<UtcTime> newest_time;
    for (const auto element : elements) {
        if (const auto time = creation_time_of(element); newest.empty() || time > newest_time) {
            newest = element;
            newest_time = time;
        }
    }
    return newest;
}

xml_node preferred_of(xml_node event, std::string_view kind, std::string_view id_element, OriginText& origin) {
    const auto candidates = children_named(event, kind);
    const auto id = text_at(event, id_element);
    for (const auto candidate : candidates) {
        if (!id.empty() && attribute_of(candidate, "publicID") == id) {
            return candidate;
        }
    }
    if (candidates.size() > 1 || (!candidates.empty() && !id.empty())) {
        origin.remarks.push_back(fmt::format("holds no {} that is marked as preferred; the newest is used", kind));
    }
    return newest_of(candidates);
}

bool is_measured_mw(xml_node magnitude) {
    const auto type = text_at(magnitude, "type");
    return is_moment_magnitude(type) && type.find('(') == std::string::npos &&
           parse_number(text_at(magnitude, "mag/value"));
}

/// The models take Mw, so a measured one goes before a preferred magnitude of another type. Mw(mB) and its like are
/// conversions, and do not.
xml_node magnitude_of(xml_node event, OriginText& origin) {
    const auto preferred = preferred_of(event, "magnitude", "preferredMagnitudeID", origin);
    if (is_measured_mw(preferred)) {
        return preferred;
    }
    auto candidates = children_named(event, "magnitude");
    std::erase_if(candidates, std::not_fn(is_measured_mw));
    const auto moment = newest_of(candidates);
    if (moment.empty()) {
        return preferred;
    }
    origin.remarks.push_back(fmt::format("prefers {} {}, but its {} {} is used", shortened(text_at(preferred, "type")),
                                         shortened(text_at(preferred, "mag/value")), shortened(text_at(moment, "type")),
                                         shortened(text_at(moment, "mag/value"))));
    return moment;
}

std::string place_of(xml_node event) {
    for (const std::string_view type :
         {"region name", "earthquake name", "flinn-engdahl region", "nearest cities", ""}) {
        for (const auto description : children_named(event, "description")) {
            // A Flinn-Engdahl region may be given by its number.
            if (auto text = text_at(description, "text");
                lower_case(text_at(description, "type")) == type && !parse_number(text)) {
                return text;
            }
        }
    }
    return "";
}

std::string agency_of(xml_node event, xml_node origin) {
    for (const auto element : {event, origin}) {
        for (const std::string_view path : {"creationInfo/agencyID", "creationInfo/agencyURI"}) {
            if (const auto agency = text_at(element, path); !agency.empty()) {
                return agency.substr(agency.rfind('/') + 1);
            }
        }
    }
    return "";
}

NumberedOrigin origin_of_event(std::size_t position, xml_node event) {
    OriginText text;
    text.id = attribute_of(event, "publicID");
    // USGS gives the id of its other formats in two attributes.
    if (const auto source = attribute_of(event, "eventsource"), code = attribute_of(event, "eventid");
        !source.empty() && !code.empty()) {
        text.other_ids.push_back(text.id);
        text.id = lower_case(source) + code;
    }
    text.type = text_at(event, "type");
    text.place = place_of(event);
    const auto origin = preferred_of(event, "origin", "preferredOriginID", text);
    const auto origins = children_named(event, "origin");
    // With none preferred, the origin is empty if all were rejected.
    if (text_at(origin, "evaluationStatus") == "rejected" || (origin.empty() && !origins.empty())) {
        text.type = "not existing";
    }
    text.time = text_at(origin, "time/value");
    text.lon = text_at(origin, "longitude/value");
    text.lat = text_at(origin, "latitude/value");
    text.depth = text_at(origin, "depth/value");
    text.depth_units_per_km = 1000;
    const auto magnitude = magnitude_of(event, text);
    text.magnitude = text_at(magnitude, "mag/value");
    text.magnitude_type = text_at(magnitude, "type");
    text.agency = agency_of(event, origin);
    if (const auto time = std::max({creation_time_of(event), creation_time_of(origin), creation_time_of(magnitude)})) {
        text.updated = format_time(*time);
    }
    return {position, text, origin.empty() ? "has no origin" : ""};
}

}  // namespace

bool is_quakeml(const Document& document) {
    return document.xml() != nullptr && local_name(document.xml()->document_element()) == "quakeml";
}

Inputs read_quakeml(const Document& document) {
    std::vector<NumberedOrigin> origins;
    for (const auto parameters : children_of_roots(*document.xml(), "eventParameters")) {
        for (const auto event : children_named(parameters, "event")) {
            require_origin_count(origins.size() + 1);
            origins.push_back(origin_of_event(origins.size() + 1, event));
        }
    }
    return read_origins(origins);
}

}  // namespace vshake
