#include "core/formats/observations_csv.hpp"

#include <fmt/core.h>

#include <set>

#include "core/formats/csv.hpp"
#include "core/formats/observation_row.hpp"
#include "core/input_error.hpp"
#include "core/text.hpp"

namespace vshake {
namespace {

std::vector<std::optional<Heading>> headings_of(const CsvRow& header) {
    auto headings = parse_headings(header.cells);
    std::set<Column> seen;
    for (const auto& heading : headings) {
        if (heading) {
            seen.insert(heading->column);
        }
    }
    if (!seen.contains(Column::lon) || !seen.contains(Column::lat)) {
        throw InputError(seen.contains(Column::lon) ? "lat" : "lon", "the header row has no such column; add it");
    }
    return headings;
}

}  // namespace

bool is_observations_csv(const Document& document) {
    const auto text = trimmed(document.text());
    return document.is_plain_text() && text.substr(0, text.find('\n')).find(',') != std::string_view::npos;
}

Inputs read_observations_csv(const Document& document) {
    const auto rows = parse_csv(document.text(), ',');
    const auto headings = headings_of(rows.empty() ? CsvRow() : rows.front());
    RowReader reader;
    for (std::size_t i = 1; i < rows.size(); ++i) {
        const auto& cells = rows[i].cells;
        ObservationRow row;
        for (std::size_t column = 0; column < headings.size(); ++column) {
            if (const auto& heading = headings[column]) {
                row[heading->column] = {column < cells.size() ? cells[column] : "", heading->to_standard_unit};
            }
        }
        if (cells.size() > headings.size()) {
            reader.refuse(rows[i].line, row, "row",
                          fmt::format("has {} cells under {} headings; quote any cell that holds the separator",
                                      cells.size(), headings.size()));
        } else {
            reader.read(rows[i].line, row);
        }
    }
    return reader.finish();
}

}  // namespace vshake
