#include "grid/products/common/point_features.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "core/base/json.hpp"
#include "grid/numerics/parallel.hpp"
#include "grid/products/common/geojson.hpp"

namespace vshake {
namespace {

/// The library's own digits are used, since the shortest ones would sometimes differ from a published version's.
void append_json_number(std::string& text, double value) {
    std::array<char, 64> digits;
    if (std::isfinite(value)) {
        text.append(digits.data(), nlohmann::detail::to_chars(digits.begin(), digits.end(), value));
    } else {
        text += "null";
    }
}

}  // namespace

std::string& PropertyWriter::begin(std::string_view key) {
    return text_.append(text_.back() == '{' ? "\"" : ",\"").append(key).append("\":");
}

void PropertyWriter::add(std::string_view key, std::string_view value) {
    if (std::ranges::all_of(value, [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; })) {
        begin(key).append("\"").append(value).append("\"");
    } else {
        begin(key) += to_text(value);
    }
}

void PropertyWriter::add(std::string_view key, double value) {
    append_json_number(begin(key), value);
}

std::string geojson_points(std::size_t count, const std::function<Location(std::size_t, PropertyWriter&)>& describe,
                           const MapLabel& label) {
    constexpr std::size_t points_per_part = 1000;
    std::vector<std::string> parts((count + points_per_part - 1) / points_per_part);
    parallel_for(parts.size(), [&](std::size_t part) {
        std::string& text = parts[part];
        for (std::size_t i = part * points_per_part; i < std::min(count, (part + 1) * points_per_part); ++i) {
            text.append(i == 0 ? "" : ",").append(R"({"type":"Feature","properties":{)");
            PropertyWriter properties(text);
            const Location location = describe(i, properties);
            properties.add("event_kind", name_of(label.event.kind));
            text += R"(},"geometry":{"type":"Point","coordinates":[)";
            append_json_number(text, location.lon);
            text += ',';
            append_json_number(text, location.lat);
            text += "]}}";
        }
    });
    const std::string empty = geojson_collection(Json::array(), label);
    const std::size_t features_at = empty.rfind(']');
    std::size_t size = empty.size();
    for (const auto& part : parts) {
        size += part.size();
    }
    std::string collection = empty.substr(0, features_at);
    collection.reserve(size);
    for (const auto& part : parts) {
        collection += part;
    }
    collection.append(empty, features_at);
    return collection;
}

}  // namespace vshake
