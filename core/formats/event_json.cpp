#include "core/formats/event_json.hpp"

#include <algorithm>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/json_fields.hpp"

namespace vshake {
namespace {

std::vector<Quadrilateral> quadrilaterals_from_json(const Json& list) {
    const auto require = [](bool holds) {
        if (!holds) {
            throw InputError("rupture.quadrilaterals", "must list groups of four corners, each [lon, lat, depth_km]");
        }
    };
    require(list.is_array());
    std::vector<Quadrilateral> quadrilaterals;
    for (const auto& corners : list) {
        require(corners.is_array() && corners.size() == 4);
        auto& quadrilateral = quadrilaterals.emplace_back();
        for (std::size_t i = 0; i < 4; ++i) {
            const auto& corner = corners[i];
            require(corner.is_array() && corner.size() == 3 &&
                    std::all_of(corner.begin(), corner.end(), [](const Json& value) { return value.is_number(); }));
            quadrilateral[i] = {{corner[0].get<double>(), corner[1].get<double>()}, corner[2].get<double>()};
        }
    }
    return quadrilaterals;
}

Rupture rupture_from_json(const Json& json) {
    JsonFields fields(json, "rupture");
    Rupture rupture;
    rupture.reference = fields.optional_text("reference").value_or("");
    if (const Json* list = fields.find("quadrilaterals")) {
        rupture.shape = quadrilaterals_from_json(*list);
    } else {
        FaultRectangle fault{fields.number("strike_deg"), fields.number("dip_deg"), fields.number("length_km"),
                             fields.number("width_km")};
        fault.hypocentre_along_strike_km =
            fields.optional_number("hypocentre_along_strike_km").value_or(fault.length_km / 2);
        fault.hypocentre_down_dip_km = fields.optional_number("hypocentre_down_dip_km").value_or(fault.width_km / 2);
        rupture.shape = fault;
    }
    // A misspelt optional key would silently move the fault.
    if (const auto unknown = fields.unread(); !unknown.empty()) {
        throw InputError(unknown.front(),
                         "is not known; a rupture has strike_deg, dip_deg, length_km, width_km, "
                         "hypocentre_along_strike_km and hypocentre_down_dip_km, or else quadrilaterals");
    }
    return rupture;
}

Json rupture_to_json(const Rupture& rupture) {
    Json json;
    if (const auto* fault = std::get_if<FaultRectangle>(&rupture.shape)) {
        json["strike_deg"] = fault->strike_deg;
        json["dip_deg"] = fault->dip_deg;
        json["length_km"] = fault->length_km;
        json["width_km"] = fault->width_km;
        json["hypocentre_along_strike_km"] = fault->hypocentre_along_strike_km;
        json["hypocentre_down_dip_km"] = fault->hypocentre_down_dip_km;
    } else {
        for (const auto& quadrilateral : std::get<std::vector<Quadrilateral>>(rupture.shape)) {
            Json corners;
            for (const auto& corner : quadrilateral) {
                corners.push_back({corner.location.lon, corner.location.lat, corner.depth_km});
            }
            json["quadrilaterals"].push_back(corners);
        }
    }
    if (!rupture.reference.empty()) {
        json["reference"] = rupture.reference;
    }
    return json;
}

/// "No magnitude yet" must be meant, not a slip: it is null, or else nothing in the event speaks of a magnitude.
bool omits_magnitude_on_purpose(const Json& json) {
    if (json.contains("magnitude")) {
        return json["magnitude"].is_null();
    }
    for (const auto& item : json.items()) {
        const auto key = lower_case(trimmed(item.key()));
        if (key.starts_with("mag") || key == "mw" || key == "ml" || key == "m") {
            return false;
        }
    }
    return true;
}

}  // namespace

bool is_event_json(const Document& document) {
    return document.json() != nullptr && document.json()->is_object();
}

Inputs read_event_json(const Document& document) {
    Inputs inputs;
    inputs.events.push_back(event_from_json(*document.json(), &inputs.warnings));
    return inputs;
}

Event event_from_json(const Json& json, std::vector<std::string>* warnings) {
    JsonFields fields(json);
    Event event;
    event.id = fields.text("id");
    event.time = parse_time("time", fields.text("time"));
    event.hypocentre = {{fields.number("lon"), fields.number("lat")}, fields.number("depth_km")};
    if (omits_magnitude_on_purpose(json)) {
        fields.find("magnitude");
        fields.find("magnitude_type");
    } else {
        event.magnitude = fields.number("magnitude");
        event.magnitude_type = fields.text("magnitude_type");
    }
    event.place = fields.optional_text("place").value_or("");
    event.kind = parse_event_kind(fields.optional_text("kind").value_or("actual"));
    if (const Json* rupture = fields.find("rupture")) {
        event.rupture = rupture_from_json(*rupture);
    }
    validate(event);
    for (const auto& key : fields.unread()) {
        // Ignoring "Kind" would publish an exercise as a real earthquake.
        if (const auto meant = lower_case(trimmed(key)); meant == "kind" || meant == "rupture") {
            throw InputError(key, "is not known; write it as \"" + meant + '"');
        }
        if (warnings != nullptr) {
            warnings->push_back(in_quotes(key) + " is not a field of an event, and was ignored");
        }
    }
    return event;
}

Json to_json(const Event& event) {
    Json json;
    json["id"] = event.id;
    json["time"] = format_time(event.time);
    json["lon"] = event.hypocentre.location.lon;
    json["lat"] = event.hypocentre.location.lat;
    json["depth_km"] = event.hypocentre.depth_km;
    json["magnitude"] = or_null(event.magnitude);
    json["magnitude_type"] = event.magnitude_type;
    json["place"] = event.place;
    json["kind"] = name_of(event.kind);
    if (event.rupture) {
        json["rupture"] = rupture_to_json(*event.rupture);
    }
    return json;
}

}  // namespace vshake
