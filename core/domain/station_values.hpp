#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

#include "core/domain/observations.hpp"

namespace vshake {

/// One of the numbers that a station may measure: a motion, or else a member of its own.
struct StationValue {
    std::string_view name;  ///< its JSON key, and its name among a channel's amplitudes
    double max = 0;
    Quantity quantity = Quantity::intensity;
    std::optional<double> Station::*member = nullptr;

    auto& in(auto& station) const { return member == nullptr ? station.motion[quantity] : station.*member; }
};

/// The motions come first.
inline constexpr auto station_values = [] {
    constexpr std::array of_records{
        StationValue{.name = "d5_75_s", .max = 3600, .member = &Station::d5_75_s},
        StationValue{.name = "d5_95_s", .max = 3600, .member = &Station::d5_95_s},
        StationValue{.name = "j_s", .max = 15, .member = &Station::j_s},
        StationValue{.name = "wood_anderson_mm", .max = 1e8, .member = &Station::wood_anderson_mm},
    };
    std::array<StationValue, motion_quantities.size() + of_records.size()> values{};
    std::ranges::transform(motion_quantities, values.begin(), [](Quantity quantity) {
        return StationValue{info_of(quantity).value_name, info_of(quantity).max, quantity};
    });
    std::ranges::copy(of_records, values.begin() + motion_quantities.size());
    return values;
}();

inline constexpr double max_vs30_m_s = 5000;
inline constexpr std::size_t max_channels_per_station = 100;
inline constexpr std::size_t max_amplitudes_per_channel = 200;

bool has_any_value(const Station& station);

}  // namespace vshake
