#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>

namespace vshake {

/// What a map shows. The last three are 5 % damped spectral accelerations at 0.3, 1.0 and 3.0 s.
enum class Quantity { intensity, pga, pgv, psa03, psa10, psa30 };

struct QuantityInfo {
    std::string_view name;        ///< also the stem of its GeoTIFF
    std::string_view value_name;  ///< with its unit, as a JSON key and a band name
    std::string_view unit;
    std::string_view sigma_name;
    std::string_view sigma_unit;
};

inline constexpr std::array core_quantities{Quantity::intensity, Quantity::pga, Quantity::pgv};
inline constexpr std::array spectral_quantities{Quantity::psa03, Quantity::psa10, Quantity::psa30};
inline constexpr std::array all_quantities{Quantity::intensity, Quantity::pga,   Quantity::pgv,
                                           Quantity::psa03,     Quantity::psa10, Quantity::psa30};

/// A value for each quantity.
template <typename T>
struct ByQuantity {
    std::array<T, all_quantities.size()> values{};

    T& operator[](Quantity quantity) { return values.at(static_cast<std::size_t>(quantity)); }
    constexpr const T& operator[](Quantity quantity) const { return values.at(static_cast<std::size_t>(quantity)); }
};

constexpr QuantityInfo info_of(Quantity quantity) {
    constexpr std::array<QuantityInfo, all_quantities.size()> table{{
        {"intensity", "intensity", "MSK-64", "intensity_sigma", "MSK-64"},
        {"pga", "pga_cm_s2", "cm/s2", "pga_sigma_ln", "ln"},
        {"pgv", "pgv_cm_s", "cm/s", "pgv_sigma_ln", "ln"},
        {"psa03", "psa03_cm_s2", "cm/s2", "psa03_sigma_ln", "ln"},
        {"psa10", "psa10_cm_s2", "cm/s2", "psa10_sigma_ln", "ln"},
        {"psa30", "psa30_cm_s2", "cm/s2", "psa30_sigma_ln", "ln"},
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
