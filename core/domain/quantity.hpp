#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>

#include "core/base/language.hpp"

namespace vshake {

/// What a map shows. To add a spectral period, add its name here and its row below, and give the models its
/// coefficients.
enum class Quantity { intensity, pga, pgv, psa03, psa10, psa30 };

struct QuantityInfo {
    std::string_view name;        ///< also the stem of its GeoTIFF
    std::string_view value_name;  ///< with its unit, as a JSON key and a band name
    std::string_view unit;
    std::string_view sigma_name;
    std::string_view sigma_unit;
    double period_s = 0;             ///< of a spectral acceleration, which is 5 % damped; 0 for the other quantities
    std::string_view spellings;      ///< what a column's heading may start with, simplified, and apart by spaces
    double max = 0;                  ///< about twice the largest value ever recorded; a larger one is refused
    std::array<double, 7> legend{};  ///< the values at the stops of the colour scale
    Phrase label;
};

/// In the order of the enum.
inline constexpr auto quantity_table = std::to_array<QuantityInfo>({
    {"intensity", "intensity", "MSK-64", "intensity_sigma", "MSK-64", 0, "", 12, {}, {"Intensitate", "Intensity"}},
    {"pga",
     "pga_cm_s2",
     "cm/s2",
     "pga_sigma_ln",
     "ln",
     0,
     "pga peakgroundacceleration peakacceleration",
     8000,
     {1, 3, 10, 30, 100, 300, 1000},
     {"Accelerație de vârf", "Peak acceleration"}},
    {"pgv",
     "pgv_cm_s",
     "cm/s",
     "pgv_sigma_ln",
     "ln",
     0,
     "pgv peakgroundvelocity peakvelocity",
     800,
     {0.1, 0.3, 1, 3, 10, 30, 100},
     {"Viteză de vârf", "Peak velocity"}},
    {"psa03",
     "psa03_cm_s2",
     "cm/s2",
     "psa03_sigma_ln",
     "ln",
     0.3,
     "psa03s psa03 psa0p3 sa03s sa03",
     32000,
     {3, 10, 30, 100, 300, 1000, 3000},
     {"Accel. spectrală, 0,3 s", "Spectral accel., 0.3 s"}},
    {"psa10",
     "psa10_cm_s2",
     "cm/s2",
     "psa10_sigma_ln",
     "ln",
     1,
     "psa10s psa10 psa1p0 sa10s sa10",
     32000,
     {1, 3, 10, 30, 100, 300, 1000},
     {"Accel. spectrală, 1,0 s", "Spectral accel., 1.0 s"}},
    {"psa30",
     "psa30_cm_s2",
     "cm/s2",
     "psa30_sigma_ln",
     "ln",
     3,
     "psa30s psa30 psa3p0 sa30s sa30",
     32000,
     {0.3, 1, 3, 10, 30, 100, 300},
     {"Accel. spectrală, 3,0 s", "Spectral accel., 3.0 s"}},
});

constexpr const QuantityInfo& info_of(Quantity quantity) {
    return quantity_table.at(static_cast<std::size_t>(quantity));
}

/// Lists the quantities from that one to the last.
template <Quantity first>
constexpr auto quantities_from() {
    std::array<Quantity, quantity_table.size() - static_cast<std::size_t>(first)> list{};
    for (std::size_t i = 0; i < list.size(); ++i) {
        list.at(i) = static_cast<Quantity>(static_cast<std::size_t>(first) + i);
    }
    return list;
}

inline constexpr auto all_quantities = quantities_from<Quantity::intensity>();
inline constexpr auto motion_quantities = quantities_from<Quantity::pga>();
inline constexpr auto spectral_quantities = quantities_from<Quantity::psa03>();
/// These are mapped with every version, and the rest on request.
inline constexpr std::array core_quantities{Quantity::intensity, Quantity::pga, Quantity::pgv};

/// A value for each quantity.
template <typename T>
struct ByQuantity {
    std::array<T, all_quantities.size()> values{};

    T& operator[](Quantity quantity) { return values.at(static_cast<std::size_t>(quantity)); }
    constexpr const T& operator[](Quantity quantity) const { return values.at(static_cast<std::size_t>(quantity)); }
    bool operator==(const ByQuantity&) const = default;
};

/// Rounds an intensity to its degree: 4.50-5.49 is V.
inline int degree_of(double intensity) {
    return std::clamp(static_cast<int>(std::floor(intensity + 0.5)), 1, 12);
}

inline constexpr std::array<std::string_view, 12> roman_degrees{"I",   "II",   "III", "IV", "V",  "VI",
                                                                "VII", "VIII", "IX",  "X",  "XI", "XII"};

constexpr std::string_view roman_numeral(int degree) {
    return roman_degrees.at(degree - 1);
}

}  // namespace vshake
