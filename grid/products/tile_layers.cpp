#include <array>

#include "core/base/json.hpp"
#include "grid/products/tiles.hpp"

namespace vshake {
namespace {

// Each gets darker as it rises, so that it reads in grey too, and neither looks like the intensity scale.
constexpr std::array<std::uint32_t, 7> motion_colours{0xfffbe6, 0xfde3a0, 0xf9b26b, 0xee7762,
                                                      0xc43f75, 0x7e2482, 0x32105c};
constexpr std::array<std::uint32_t, 7> cool_colours{0xf7fcf0, 0xd5eecd, 0xa3dbb7, 0x68c0c6,
                                                    0x3597c4, 0x1663a8, 0x0b3064};

ColourScale scale_over(const std::array<double, 7>& values, const std::array<std::uint32_t, 7>& colours,
                       bool is_logarithmic) {
    ColourScale scale{{}, is_logarithmic};
    for (std::size_t i = 0; i < values.size(); ++i) {
        scale.stops.push_back({values.at(i), Colour::of(colours.at(i))});
    }
    return scale;
}

}  // namespace

std::span<const TileLayer> tile_layers() {
    const auto motion = [](const std::array<double, 7>& values) { return scale_over(values, motion_colours, true); };
    const auto linear = [](const std::array<double, 7>& values) { return scale_over(values, cool_colours, false); };
    static const std::vector<TileLayer> layers{
        {"intensity", "intensity.tif", 1, "MSK-64", intensity_colours()},
        {"sigma", "intensity.tif", 2, "MSK-64", linear({0.2, 0.4, 0.6, 0.8, 1, 1.2, 1.4})},
        {"pga", "pga.tif", 1, "cm/s2", motion({1, 3, 10, 30, 100, 300, 1000})},
        {"pgv", "pgv.tif", 1, "cm/s", motion({0.1, 0.3, 1, 3, 10, 30, 100})},
        {"psa03", "psa03.tif", 1, "cm/s2", motion({3, 10, 30, 100, 300, 1000, 3000})},
        {"psa10", "psa10.tif", 1, "cm/s2", motion({1, 3, 10, 30, 100, 300, 1000})},
        {"psa30", "psa30.tif", 1, "cm/s2", motion({0.3, 1, 3, 10, 30, 100, 300})},
        {"d5_75", "d5_75.tif", 1, "s", linear({0, 5, 10, 15, 20, 25, 30})},
        {"d5_95", "d5_95.tif", 1, "s", linear({0, 10, 20, 30, 40, 50, 60})},
    };
    return layers;
}

const TileLayer* find_tile_layer(std::string_view name) {
    const auto layers = tile_layers();
    const auto found = std::ranges::find(layers, name, &TileLayer::name);
    return found == layers.end() ? nullptr : &*found;
}

Json tile_legends() {
    Json legends;
    for (const auto& layer : tile_layers()) {
        Json stops = Json::array();
        for (const auto& stop : layer.colours.stops) {
            stops.push_back({{"value", stop.value}, {"color", stop.colour.hex()}});
        }
        legends[std::string(layer.name)] = {
            {"unit", layer.unit}, {"scale", layer.colours.is_logarithmic ? "log" : "linear"}, {"stops", stops}};
    }
    return legends;
}

}  // namespace vshake
