#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace vshake {

struct Colour {
    std::uint8_t red = 0;
    std::uint8_t green = 0;
    std::uint8_t blue = 0;

    /// Makes a colour from 0xrrggbb.
    static constexpr Colour of(std::uint32_t rgb) {
        return {static_cast<std::uint8_t>(rgb >> 16), static_cast<std::uint8_t>(rgb >> 8),
                static_cast<std::uint8_t>(rgb)};
    }
    /// Writes the colour as #rrggbb.
    std::string hex() const;
};

/// `share` 0 gives `from`, and 1 gives `to`.
Colour blend(Colour from, Colour to, double share);

struct ColourStop {
    double value = 0;
    Colour colour;
};

/// Linear in RGB between its stops, which rise, and constant past the ends.
struct ColourScale {
    std::vector<ColourStop> stops;
    bool is_logarithmic = false;

    Colour at(double value) const;
};

/// The colours of USGS ShakeMap.
const ColourScale& intensity_colours();

}  // namespace vshake
