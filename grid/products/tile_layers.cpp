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
        {.name = "intensity",
         .product = "intensity.tif",
         .band = 1,
         .unit = "MSK-64",
         .colours = intensity_colours(),
         .value_name = "intensity",
         .is_core = true,
         .english_label = "Intensity",
         .romanian_label = "Intensitate"},
        {.name = "sigma",
         .product = "intensity.tif",
         .band = 2,
         .unit = "MSK-64",
         .colours = linear({0.2, 0.4, 0.6, 0.8, 1, 1.2, 1.4}),
         .value_name = "intensity_sigma",
         .is_core = true,
         .english_label = "Uncertainty of intensity",
         .romanian_label = "Incertitudinea intensității"},
        {.name = "pga",
         .product = "pga.tif",
         .band = 1,
         .unit = "cm/s2",
         .colours = motion({1, 3, 10, 30, 100, 300, 1000}),
         .value_name = "pga_cm_s2",
         .is_core = true,
         .english_label = "Peak acceleration",
         .romanian_label = "Accelerație de vârf"},
        {.name = "pgv",
         .product = "pgv.tif",
         .band = 1,
         .unit = "cm/s",
         .colours = motion({0.1, 0.3, 1, 3, 10, 30, 100}),
         .value_name = "pgv_cm_s",
         .is_core = true,
         .english_label = "Peak velocity",
         .romanian_label = "Viteză de vârf"},
        {.name = "psa03",
         .product = "psa03.tif",
         .band = 1,
         .unit = "cm/s2",
         .colours = motion({3, 10, 30, 100, 300, 1000, 3000}),
         .value_name = "psa03_cm_s2",
         .is_core = false,
         .english_label = "Spectral accel., 0.3 s",
         .romanian_label = "Accel. spectrală, 0,3 s"},
        {.name = "psa10",
         .product = "psa10.tif",
         .band = 1,
         .unit = "cm/s2",
         .colours = motion({1, 3, 10, 30, 100, 300, 1000}),
         .value_name = "psa10_cm_s2",
         .is_core = false,
         .english_label = "Spectral accel., 1.0 s",
         .romanian_label = "Accel. spectrală, 1,0 s"},
        {.name = "psa30",
         .product = "psa30.tif",
         .band = 1,
         .unit = "cm/s2",
         .colours = motion({0.3, 1, 3, 10, 30, 100, 300}),
         .value_name = "psa30_cm_s2",
         .is_core = false,
         .english_label = "Spectral accel., 3.0 s",
         .romanian_label = "Accel. spectrală, 3,0 s"},
        {.name = "d5_75",
         .product = "d5_75.tif",
         .band = 1,
         .unit = "s",
         .colours = linear({0, 5, 10, 15, 20, 25, 30}),
         .value_name = "d5_75_s",
         .is_core = false,
         .english_label = "Duration, 5–75%",
         .romanian_label = "Durată, 5–75%"},
        {.name = "d5_95",
         .product = "d5_95.tif",
         .band = 1,
         .unit = "s",
         .colours = linear({0, 10, 20, 30, 40, 50, 60}),
         .value_name = "d5_95_s",
         .is_core = false,
         .english_label = "Duration, 5–95%",
         .romanian_label = "Durată, 5–95%"},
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
        legends[std::string(layer.name)] = {{"unit", layer.unit},
                                            {"scale", layer.colours.is_logarithmic ? "log" : "linear"},
                                            {"stops", stops},
                                            {"product", layer.product},
                                            {"value_name", layer.value_name},
                                            {"core", layer.is_core},
                                            {"measured", layer.band == 1},
                                            {"label", {{"en", layer.english_label}, {"ro", layer.romanian_label}}}};
    }
    return legends;
}

}  // namespace vshake
