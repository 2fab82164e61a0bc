#include "grid/products/common/colour_scale.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace vshake {

std::string Colour::hex() const {
    return fmt::format("#{:02x}{:02x}{:02x}", red, green, blue);
}

Colour blend(Colour from, Colour to, double share) {
    const auto mix = [&](int a, int b) { return static_cast<std::uint8_t>(std::lround(a + share * (b - a))); };
    return {mix(from.red, to.red), mix(from.green, to.green), mix(from.blue, to.blue)};
}

Colour ColourScale::at(double value) const {
    const auto above = std::ranges::upper_bound(stops, value, {}, &ColourStop::value);
    if (above == stops.begin() || above == stops.end()) {
        return (above == stops.begin() ? stops.front() : stops.back()).colour;
    }
    const ColourStop& below = *(above - 1);
    return blend(below.colour, above->colour,
                 is_logarithmic ? std::log(value / below.value) / std::log(above->value / below.value)
                                : (value - below.value) / (above->value - below.value));
}

const ColourScale& intensity_colours() {
    static const ColourScale scale{{{1, {255, 255, 255}},
                                    {2, {191, 204, 255}},
                                    {3, {160, 230, 255}},
                                    {4, {128, 255, 255}},
                                    {5, {122, 255, 147}},
                                    {6, {255, 255, 0}},
                                    {7, {255, 200, 0}},
                                    {8, {255, 145, 0}},
                                    {9, {255, 0, 0}},
                                    {10, {200, 0, 0}}}};
    return scale;
}

}  // namespace vshake
