#pragma once

// A collection of up to 100,000 points, written straight into text: a tree for each would take five times as long.

#include <concepts>
#include <functional>
#include <string>
#include <string_view>

#include "grid/products/common/map_label.hpp"

namespace vshake {

/// Writes one feature's properties as to_text() would. A key must be plain, and come once.
class PropertyWriter {
public:
    explicit PropertyWriter(std::string& text) : text_(text) {}

    void add(std::string_view key, std::string_view value);
    void add(std::string_view key, double value);
    template <std::integral Whole>
    void add(std::string_view key, Whole value) {
        if constexpr (std::same_as<Whole, bool>) {
            begin(key) += value ? "true" : "false";
        } else {
            begin(key) += std::to_string(value);
        }
    }

private:
    std::string& begin(std::string_view key);

    std::string& text_;
};

/// Writes what geojson_collection() would, on all cores. `describe` adds a point's properties, and returns its place.
std::string geojson_points(std::size_t count, const std::function<Location(std::size_t, PropertyWriter&)>& describe,
                           const MapLabel& label);

}  // namespace vshake
