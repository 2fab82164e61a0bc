#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace vshake {

/// A place's homes, by a census of buildings.
struct BuildingStock {
    /// The classes of vulnerability of EMS-98, from the weakest. Blocks from before 1977 are a class of their own.
    enum Class { a, b, c, d, old_block, class_count };

    std::array<std::int64_t, class_count> dwellings{};
    std::int64_t earth_houses = 0;     ///< buildings of adobe or earth
    std::int64_t pre_1977_blocks = 0;  ///< buildings of three storeys or more

    /// The columns of a file of places, which count() numbers.
    static constexpr std::array<std::string_view, class_count + 2> columns{
        "dwellings_a",  "dwellings_b",    "dwellings_c", "dwellings_d", "dwellings_in_pre_1977_blocks",
        "earth_houses", "pre_1977_blocks"};
    std::int64_t& count(std::size_t column) {
        if (column < class_count) {
            return dwellings.at(column);
        }
        return column == class_count ? earth_houses : pre_1977_blocks;
    }

    bool operator==(const BuildingStock&) const = default;
};

}  // namespace vshake
