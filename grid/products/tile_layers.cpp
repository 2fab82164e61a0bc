#include <array>

#include "core/base/json.hpp"
#include "grid/products/derived_products.hpp"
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
    static const auto layers = [] {
        const auto linear = [](const std::array<double, 7>& values) { return scale_over(values, cool_colours, false); };
        std::vector<TileLayer> all;
        for (const auto quantity : all_quantities) {
            const QuantityInfo& info = info_of(quantity);
            const std::string product = std::string(info.name) + ".tif";
            if (quantity == Quantity::intensity) {
                all.push_back({info.name, product, 1, info.unit, intensity_colours(), info.value_name, info.label});
                all.push_back({"sigma",
                               product,
                               2,
                               info.sigma_unit,
                               linear({0.2, 0.4, 0.6, 0.8, 1, 1.2, 1.4}),
                               info.sigma_name,
                               {"Incertitudinea intensității", "Uncertainty of intensity"}});
            } else {
                all.push_back({info.name, product, 1, info.unit, scale_over(info.legend, motion_colours, true),
                               info.value_name, info.label});
            }
        }
        all.push_back({"d5_75",
                       "d5_75.tif",
                       1,
                       "s",
                       linear({0, 5, 10, 15, 20, 25, 30}),
                       "d5_75_s",
                       {"Durată, 5–75%", "Duration, 5–75%"}});
        all.push_back({"d5_95",
                       "d5_95.tif",
                       1,
                       "s",
                       linear({0, 10, 20, 30, 40, 50, 60}),
                       "d5_95_s",
                       {"Durată, 5–95%", "Duration, 5–95%"}});
        return all;
    }();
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
        legends[std::string(layer.name)] = {{"unit", layer.unit},
                                            {"scale", layer.colours.is_logarithmic ? "log" : "linear"},
                                            {"stops", stops},
                                            {"product", layer.product},
                                            {"value_name", layer.value_name},
                                            {"core", is_core_product(layer.product)},
                                            {"measured", layer.band == 1},
                                            {"label", {{"en", layer.label.english}, {"ro", layer.label.romanian}}}};
    }
    return legends;
}

}  // namespace vshake
