#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>

namespace vshake {

/// What a map shows.
enum class Quantity { intensity, pga, pgv };

struct QuantityInfo {
    std::string_view name;        ///< also the stem of its GeoTIFF
    std::string_view value_name;  ///< with its unit, as a JSON key and a band name
    std::string_view unit;
    std::string_view sigma_name;
    std::string_view sigma_unit;
};

inline constexpr std::array core_quantities{Quantity::intensity, Quantity::pga, Quantity::pgv};

constexpr QuantityInfo info_of(Quantity quantity) {
    constexpr std::array<QuantityInfo, 3> table{{
        {"intensity", "intensity", "MSK-64", "intensity_sigma", "MSK-64"},
        {"pga", "pga_cm_s2", "cm/s2", "pga_sigma_ln", "ln"},
        {"pgv", "pgv_cm_s", "cm/s", "pgv_sigma_ln", "ln"},
    }};
    return table.at(static_cast<std::size_t>(quantity));
}

/// 4.50-5.49 is V.
inline int degree_of(double intensity) {
    return std::clamp(static_cast<int>(std::floor(intensity + 0.5)), 1, 12);
}

inline constexpr std::array<std::string_view, 12> roman_degrees{"I",   "II",   "III", "IV", "V",  "VI",
                                                                "VII", "VIII", "IX",  "X",  "XI", "XII"};

constexpr std::string_view roman_numeral(int degree) {
    return roman_degrees.at(degree - 1);
}

}  // namespace vshake
