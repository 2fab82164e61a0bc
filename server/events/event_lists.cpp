#include "server/events/event_lists.hpp"

#include <fmt/format.h>

#include "core/base/json.hpp"
#include "core/formats/geojson_features.hpp"
#include "grid/products/common/geojson.hpp"
#include "grid/products/common/wording.hpp"
#include "grid/products/common/xml_document.hpp"
#include "server/events/documents.hpp"

namespace vshake {
namespace {

std::string title_in_list(const Json& event) {
    MapLabel label = label_of_document(event, Language::romanian);
    const Json& survivor = event.at("superseded_by");
    label.status = survivor.is_null() ? label.status : MapStatus::automatic;  // it was not false
    return (survivor.is_null() ? "" : fmt::format("Același cutremur cu {}: ", survivor.get<std::string>())) +
           title_of(label, Language::romanian);
}

std::string updated_of(const Json& event) {
    return event.at("latest_map").is_null()
               ? text_of(event, "updated")
               : format_time(std::max(parse_time("updated", text_of(event, "updated")),
                                      parse_time("created", text_of(event.at("latest_map"), "created"))));
}

}  // namespace

std::string events_geojson(const Json& events) {
    Json features = Json::array();
    for (const auto& event : events) {
        Json properties;
        for (const char* key : {"id", "time", "depth_km", "magnitude", "magnitude_type", "place", "kind", "status",
                                "superseded_by", "map_state", "url"}) {
            properties[key] = member_of(event, key);
        }
        const Json& map = event.at("latest_map");
        properties["title"] = title_in_list(event);
        properties["version"] = member_of(map, "version");
        properties["max_intensity"] = member_of(member_of(map, "summary"), "max_intensity");
        properties["verdict_level"] = member_of(member_of(map, "verdict"), "level");
        features.push_back(geojson_feature("Point", {event.at("lon"), event.at("lat")}, std::move(properties)));
    }
    return to_text({{"type", "FeatureCollection"}, {"features", std::move(features)}});
}

std::string events_atom(const Json& events, const std::string& origin) {
    XmlDocument document("feed", "http://www.w3.org/2005/Atom");
    XmlElement feed = document.root().set("xmlns:georss", "http://www.georss.org/georss").set("xml:lang", "ro");
    feed.add("id", origin + "/api/v1/events.atom");
    feed.add("title", "vshake: cutremure");
    feed.add("author").add("name", "vshake");
    feed.add("link").set("rel", "self").set("href", origin + "/api/v1/events.atom");
    UtcTime newest;
    for (const auto& event : events) {
        newest = std::max(newest, parse_time("updated", updated_of(event)));
    }
    feed.add("updated", format_time(newest));
    for (const auto& event : events) {
        const Json& map = event.at("latest_map");
        XmlElement entry = feed.add("entry");
        entry.add("id", origin + text_of(event, "url"));
        entry.add("title", title_in_list(event));
        entry.add("published", text_of(event, "time"));
        entry.add("updated", updated_of(event));
        entry.add("category").set("term", text_of(event, "kind"));
        entry.add("link").set("href",
                              origin + (map.is_null() ? text_of(event, "url") : text_of(map, "url") + "/bulletin.pdf"));
        if (event.at("status") != "cancelled") {
            entry.add("summary", text_of(map.is_null() ? event.at("map_problem_details") : member_of(map, "verdict"),
                                         "message_ro"));
        }
        entry.add("georss:point", fmt::format("{} {}", text_of(event, "lat"), text_of(event, "lon")));
    }
    return document.text();
}

}  // namespace vshake
