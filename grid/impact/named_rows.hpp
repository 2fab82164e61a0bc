#pragma once

// A list of things at places, from a CSV file or from GeoJSON points, as named cells of text.

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "core/domain/location.hpp"
#include "core/formats/inputs.hpp"

namespace vshake {

struct NamedColumn {
    std::string name;
    std::vector<std::string> other_names;
    bool is_required = false;
    bool is_measure = false;     ///< a number, written as the rest of its file writes them
    bool takes_outline = false;  ///< with such a column, a feature may be an area with lon and lat as properties
    bool can_name = false;       ///< a row with no name is named by this column
};

struct NamedRow {
    std::map<std::string, std::string> cells;  ///< one for each column, by its name; empty where the file has none
    Location location;
    std::vector<std::vector<std::vector<Location>>> outline;
    std::vector<std::pair<std::string, std::string>> others;  ///< the heading and the text of each other cell
};

struct RowsReport {
    std::vector<Refusal> refused;
    std::vector<std::string> unused_columns;
    std::vector<std::string> warnings;
};

/// Calls `take` for each row. Every list has a name and a position, besides `columns`. A row becomes a Refusal
/// if it is malformed, or if `take` throws InputError. Throws InputError if the file as a whole cannot be read, or has
/// more than `max_rows`.
RowsReport read_named_rows(std::string_view bytes, std::vector<NamedColumn> columns, std::size_t max_rows,
                           const std::function<void(const NamedRow&)>& take);

}  // namespace vshake
