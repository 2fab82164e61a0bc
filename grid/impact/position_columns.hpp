#pragma once

// The columns that say where each row of a table lies.

#include <optional>
#include <string>
#include <vector>

#include "core/formats/csv_table.hpp"
#include "grid/impact/stereo_70.hpp"

namespace vshake {

struct PositionColumns {
    /// If a table has several kinds, the first here is used. `pair` is one cell, with the latitude first.
    enum class Kind { degrees, grid, x_and_y, pair };

    Kind kind;
    std::size_t east;   ///< the longitude, the easting or Y
    std::size_t north;  ///< the latitude, the northing or X
};

/// Whether the heading is like "lon", "Latitudine (N)", "X (Stereo 70)" or "Coordonate GPS".
bool is_position_heading(const std::string& heading);

/// Absent if the headings give no whole position. Throws InputError if two of them give the same coordinate.
std::optional<PositionColumns> find_position_columns(const std::vector<std::string>& headings);

class PositionReader {
public:
    /// Adds a warning if the headings leave the order of the axes open. Throws InputError if the table's numbers
    /// contradict the order that is taken. The table must outlive this.
    PositionReader(const CsvTable& table, PositionColumns columns, std::vector<std::string>& warnings);

    /// Throws InputError.
    Location location_in(const CsvRow& row) const;

private:
    double metres_in(const CsvRow& row, std::size_t column) const;
    void settle_x_and_y(std::vector<std::string>& warnings);

    const CsvTable& table_;
    PositionColumns columns_;
    std::optional<Stereo70> stereo_70_;
};

}  // namespace vshake
