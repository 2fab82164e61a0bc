#pragma once

// One station or report as named cells of text: the common ground of CSV rows and JSON objects.

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "core/formats/inputs.hpp"

namespace vshake {

enum class Column { station, name, source, place, lon, lat, pga, pgv, time, intensity, intensity_sigma };

struct Heading {
    Column column;
    double to_standard_unit = 1;  ///< the factor to cm/s2 or cm/s
};

/// The column that a heading names, if any. Throws InputError for a peak with no unit.
std::optional<Heading> parse_heading(std::string_view text);

struct Cell {
    std::string text;
    double to_standard_unit = 1;
};

using ObservationRow = std::map<Column, Cell>;

/// Gathers rows into Inputs; a bad row becomes a Refusal.
class RowReader {
public:
    void read(std::size_t row_number, const ObservationRow& row);
    void refuse(std::size_t row_number, const ObservationRow& row, const std::string& field, const std::string& reason);
    Inputs finish() { return std::move(inputs_); }

private:
    void add_station(std::size_t row_number, Station station);

    struct FirstSeen {
        std::size_t row_number;
        std::size_t index;
    };
    std::map<std::string, FirstSeen> stations_seen_;
    Inputs inputs_;
};

}  // namespace vshake
