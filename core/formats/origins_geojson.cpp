#include "core/formats/origins_geojson.hpp"

#include <cmath>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/geojson_features.hpp"
#include "core/formats/origins.hpp"

namespace vshake {
namespace {

bool is_emsc_feature(const Json& feature) {
    const Json& properties = member_of(feature, "properties");
    return properties.contains("unid") || properties.contains("flynn_region");
}

bool is_origin_feature(const Json& feature) {
    const Json& properties = member_of(feature, "properties");
    return is_emsc_feature(feature) || properties.contains("ids") ||
           (properties.contains("mag") && properties.contains("time"));
}

/// USGS counts milliseconds from 1970.
std::string time_in(const Json& properties, const char* key) {
    constexpr double milliseconds_in_8000_years = 2.5e14;
    const Json& value = member_of(properties, key);
    if (value.is_number() && std::abs(value.get<double>()) < milliseconds_in_8000_years) {
        return format_time(UtcTime(std::chrono::milliseconds(std::llround(value.get<double>()))));
    }
    return text_of(properties, key);
}

OriginText origin_of_feature(const Json& feature) {
    const Json& properties = member_of(feature, "properties");
    OriginText origin;
    origin.id = text_of(feature, "id");
    origin.time = time_in(properties, "time");
    origin.lon = coordinate_of(feature, 0);
    origin.lat = coordinate_of(feature, 1);
    origin.magnitude = text_of(properties, "mag");
    if (is_emsc_feature(feature)) {
        if (properties.contains("unid")) {
            origin.id = text_of(properties, "unid");
        }
        origin.depth = text_of(properties, "depth");  // the third coordinate is a height here
        origin.magnitude_type = text_of(properties, "magtype");
        origin.place = text_of(properties, "flynn_region");
        origin.type = text_of(properties, "evtype");
        origin.agency = "EMSC";
        origin.updated = text_of(properties, "lastupdate");
        return origin;
    }
    origin.depth = properties.contains("depth") ? text_of(properties, "depth") : coordinate_of(feature, 2);
    origin.magnitude_type = text_of(properties, "magType");
    origin.place = text_of(properties, "place");
    origin.type = lower_case(text_of(properties, "status")) == "deleted" ? "deleted" : text_of(properties, "type");
    origin.agency = text_of(properties, "net");
    origin.updated = time_in(properties, "updated");
    const auto ids = text_of(properties, "ids").substr(0, 10'000);
    for (const auto id : split(ids, ',')) {
        // One of them is the event's own.
        if (!id.empty() && origin.other_ids.size() <= max_other_ids) {
            origin.other_ids.emplace_back(id);
        }
    }
    return origin;
}

}  // namespace

bool is_origins_geojson(const Document& document) {
    return has_feature(document, is_origin_feature);
}

Inputs read_origins_geojson(const Document& document) {
    const auto features = features_of(document);
    require_origin_count(features.size());
    std::vector<NumberedOrigin> origins;
    origins.reserve(features.size());
    const bool is_deletion = text_of(*document.json(), "action") == "delete";
    for (const Json* feature : features) {
        origins.push_back({origins.size() + 1, origin_of_feature(*feature), ""});
        if (is_deletion) {
            origins.back().origin.type = "deleted";
        }
    }
    return read_origins(origins);
}

}  // namespace vshake
