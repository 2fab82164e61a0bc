#include "core/formats/shakemap_xml.hpp"

#include <fmt/core.h>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/domain/station_values.hpp"
#include "core/formats/channels.hpp"
#include "core/formats/entry_limit.hpp"
#include "core/formats/origins.hpp"
#include "core/formats/station_list.hpp"
#include "core/formats/values.hpp"
#include "core/formats/xml.hpp"

namespace vshake {
namespace {

/// Finds an element at the top of the document, or inside a wrapper such as shakemap-data.
std::vector<pugi::xml_node> top_elements(const pugi::xml_document& document, std::string_view name) {
    auto elements = children_named(document.root(), name);
    return elements.empty() ? children_of_roots(document, name) : elements;
}

std::string first_attribute(pugi::xml_node element, std::initializer_list<std::string_view> names) {
    for (const auto name : names) {
        if (auto value = attribute_of(element, name); !value.empty()) {
            return value;
        }
    }
    return "";
}

/// Version 3.5 has one attribute for each part.
std::string time_of_earthquake(pugi::xml_node earthquake) {
    const auto part = [&](std::string_view name) { return attribute_of(earthquake, name); };
    if (!part("time").empty() || part("year").empty()) {
        return part("time");
    }
    const auto zone = lower_case(part("timezone"));
    // Any other zone is left in, so that the time is refused and not misread.
    return fmt::format("{:0>4}-{:0>2}-{:0>2}T{:0>2}:{:0>2}:{}{}{}", part("year"), part("month"), part("day"),
                       part("hour"), part("minute"),
                       part("second").substr(0, part("second").find('.')).size() == 1 ? "0" : "", part("second"),
                       zone.empty() || zone == "gmt" || zone == "utc" ? "Z" : " " + part("timezone"));
}

OriginText origin_of_earthquake(pugi::xml_node earthquake) {
    OriginText origin;
    origin.id = attribute_of(earthquake, "id");
    origin.time = time_of_earthquake(earthquake);
    origin.lon = attribute_of(earthquake, "lon");
    origin.lat = attribute_of(earthquake, "lat");
    origin.depth = attribute_of(earthquake, "depth");
    origin.magnitude = attribute_of(earthquake, "mag");
    origin.place = attribute_of(earthquake, "locstring");
    origin.is_scenario = lower_case(attribute_of(earthquake, "event_type")) == "scenario" || origin.id.ends_with("_se");
    origin.agency = first_attribute(earthquake, {"catalog", "netid", "network"});
    return origin;
}

/// Names the source of stations that name none. SeisComP, which also writes RRSM's files, is known by its namespace.
std::string source_of_list(pugi::xml_node list) {
    if (auto reference = label_of(attribute_of(list, "reference")); !reference.empty()) {
        return reference;
    }
    return attribute_of(list, "xmlns").starts_with("ch.ethz.sed") ? "SeisComP" : "ShakeMap XML";
}

Location location_of_element(pugi::xml_node station) {
    return {number_of("lon", attribute_of(station, "lon")), number_of("lat", attribute_of(station, "lat"))};
}

Station station_of_element(pugi::xml_node element, const std::string& list_source) {
    Station station;
    station.code = station_code_of(attribute_of(element, "netid"), attribute_of(element, "code"));
    station.name = label_of(attribute_of(element, "name"));
    station.source = label_of(attribute_of(element, "source"));
    if (station.source.empty()) {
        station.source = list_source;
    }
    station.location = location_of_element(element);
    if (const auto vs30 = parse_number(attribute_of(element, "vs30")); vs30 > 0.0 && vs30 <= max_vs30_m_s) {
        station.vs30_m_s = vs30;
    }
    for (const auto comp : children_named(element, "comp")) {
        Channel channel{label_of(attribute_of(comp, "name")), parse_orientation(attribute_of(comp, "orientation")), {}};
        for (const auto value : comp.children()) {
            if (value.type() == pugi::node_element) {
                add_amplitude(channel, amplitude_from(local_name(value), attribute_of(value, "value"),
                                                      attribute_of(value, "units"), attribute_of(value, "flag")));
            }
        }
        add_channel(station, std::move(channel));
    }
    return station;
}

Report report_of_element(pugi::xml_node element) {
    return report_from({first_attribute(element, {"name", "code"}), attribute_of(element, "intensity"),
                        attribute_of(element, "intensity_stddev"), attribute_of(element, "nresp"),
                        attribute_of(element, "intensity_flag")},
                       location_of_element(element));
}

void read_station_lists(const std::vector<pugi::xml_node>& lists, Inputs& inputs) {
    StationList stations(inputs);
    std::size_t position = 0;
    for (const auto list : lists) {
        const auto source = source_of_list(list);
        const auto elements = children_named(list, "station");
        require_entry_count(position + elements.size());
        for (const auto element : elements) {
            ++position;
            try {
                if (is_macroseismic_network(attribute_of(element, "netid"))) {
                    inputs.observations.reports.push_back(report_of_element(element));
                } else {
                    stations.add(station_of_element(element, source));
                }
            } catch (const InputError& error) {
                inputs.refused.push_back(
                    {position, shortened(first_attribute(element, {"code", "name"})), error.field(), error.cause()});
            }
        }
    }
    stations.finish();
}

}  // namespace

bool is_shakemap_xml(const Document& document) {
    const auto* xml = document.xml();
    return xml != nullptr && !(top_elements(*xml, "earthquake").empty() && top_elements(*xml, "stationlist").empty());
}

Inputs read_shakemap_xml(const Document& document) {
    const auto lists = top_elements(*document.xml(), "stationlist");
    std::vector<NumberedOrigin> origins;
    for (const auto earthquake : top_elements(*document.xml(), "earthquake")) {
        require_origin_count(origins.size() + 1);
        origins.push_back({origins.size() + 1, origin_of_earthquake(earthquake), ""});
    }
    Inputs inputs = lists.empty() ? read_origins(origins) : read_origin_of_stations(origins);
    read_station_lists(lists, inputs);
    return inputs;
}

}  // namespace vshake
