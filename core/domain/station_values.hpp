#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "core/domain/observations.hpp"

namespace vshake {

/// One of the numbers that a station may measure.
struct StationValue {
    std::string_view name;  ///< its JSON key, and its name among a channel's amplitudes
    std::optional<double> Station::*member;
    double max;
};

inline constexpr double max_psa_cm_s2 = 4 * max_pga_cm_s2;

inline constexpr std::array station_values{
    StationValue{"pga_cm_s2", &Station::pga_cm_s2, max_pga_cm_s2},
    StationValue{"pgv_cm_s", &Station::pgv_cm_s, max_pgv_cm_s},
    StationValue{"psa03_cm_s2", &Station::psa03_cm_s2, max_psa_cm_s2},
    StationValue{"psa10_cm_s2", &Station::psa10_cm_s2, max_psa_cm_s2},
    StationValue{"psa30_cm_s2", &Station::psa30_cm_s2, max_psa_cm_s2},
    StationValue{"d5_75_s", &Station::d5_75_s, 3600},
    StationValue{"d5_95_s", &Station::d5_95_s, 3600},
    StationValue{"j_s", &Station::j_s, 15},
    StationValue{"wood_anderson_mm", &Station::wood_anderson_mm, 1e8},
};

inline constexpr double max_vs30_m_s = 5000;
inline constexpr std::size_t max_channels_per_station = 100;
inline constexpr std::size_t max_amplitudes_per_channel = 200;

bool has_any_value(const Station& station);

}  // namespace vshake
