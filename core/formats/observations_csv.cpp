#include "core/formats/observations_csv.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/formats/csv_table.hpp"
#include "core/formats/observation_row.hpp"
#include "core/formats/values.hpp"

namespace vshake {
namespace {

using Headings = std::vector<std::optional<Heading>>;

std::optional<std::size_t> index_of_heading(const std::vector<std::string>& names, std::string_view simple) {
    const auto found = std::ranges::find(names, simple, simplified);
    return found == names.end() ? std::nullopt : std::optional<std::size_t>(found - names.begin());
}

bool is_openquake(const std::vector<std::string>& names) {
    return index_of_heading(names, "stationid") && index_of_heading(names, "stationtype");
}

/// OpenQuake fixes its units, and so leaves them out of its headings.
void state_openquake_units(std::vector<std::string>& names) {
    std::map<std::string, std::string> ours{{"pgavalue", "pga_g"}, {"pgvvalue", "pgv_cm_s"}, {"mmivalue", "intensity"}};
    for (const auto quantity : spectral_quantities) {
        const std::string name(info_of(quantity).name);
        ours[name.substr(1) + "value"] = name + "_g";
    }
    for (auto& name : names) {
        if (const auto found = ours.find(simplified(name)); found != ours.end()) {
            name = found->second;
        }
    }
}

/// Some tables give the units in a row of their own, under the names.
bool is_row_of_units(const CsvRow& row) {
    const auto is_unit = [](const std::string& cell) {
        const auto unit = simplified(cell);
        return acceleration_factor(unit) || velocity_factor(unit) || unit.starts_with("deg");
    };
    const auto is_number = [](const std::string& cell) { return parse_number(with_decimal_point(cell)).has_value(); };
    return std::ranges::any_of(row.cells, is_unit) && std::ranges::none_of(row.cells, is_number);
}

void append_units(std::vector<std::string>& names, const CsvRow& units) {
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (auto name = fmt::format("{} {}", names[i], units.cells[i]); is_known_heading(name)) {
            names[i] = trimmed(name);
        }
    }
}

void require_columns(const Headings& headings) {
    std::set<Column> seen;
    for (const auto& heading : headings) {
        if (heading) {
            seen.insert(heading->column);
        }
    }
    if (!seen.contains(Column::lon) || !seen.contains(Column::lat)) {
        throw InputError(seen.contains(Column::lon) ? "lat" : "lon", "the header row has no such column; add it");
    }
    if (!seen.contains(Column::intensity) && *seen.rbegin() < Column::first_motion) {
        throw InputError("the header row",
                         "names no observed value; add a column such as pga_cm_s2, \"PGA (%g)\", "
                         "pgv_cm_s or intensity");
    }
}

std::vector<std::string> ignored_columns(const std::vector<std::string>& names, const Headings& headings) {
    std::vector<std::string> ignored;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (!headings[i] && !names[i].empty()) {
            ignored.push_back(in_quotes(names[i]));
        }
    }
    return ignored;
}

void normalise_numbers(ObservationRow& row, const CsvTable& table, const Headings& headings) {
    for (std::size_t i = 0; i < headings.size(); ++i) {
        if (!headings[i]) {
            continue;
        }
        const auto column = headings[i]->column;
        auto& text = row[column].text;
        if (column == Column::intensity || column == Column::intensity_sigma) {
            text = with_decimal_point(text);
        } else if (column >= Column::vs30) {
            text = table.plain_number(i, shortened(table.headings()[i]), text);
        }
    }
}

}  // namespace

bool is_observations_csv(const Document& document) {
    const auto header = document.is_plain_text() ? find_csv_header(document.text(), is_known_heading) : std::nullopt;
    // A fault file may have the comment "# lon, lat, depth".
    return header && (header->known_headings > 2 || !header->row.cells.front().starts_with('#'));
}

Inputs read_observations_csv(const Document& document) {
    const CsvTable table(document.text(), find_csv_header(document.text(), is_known_heading).value());
    auto names = table.headings();
    const bool has_units_row = table.first_row() && is_row_of_units(*table.first_row());
    if (has_units_row) {
        append_units(names, *table.first_row());
    }
    const bool openquake = is_openquake(names);
    if (openquake) {
        state_openquake_units(names);
    }
    const auto headings = parse_headings(names);
    require_columns(headings);
    const auto vs30_type = index_of_heading(names, "vs30type");
    const auto station_type = index_of_heading(names, "stationtype");
    // In EMSC's files, each row is one person's answer.
    const bool is_one_answer_a_row = index_of_heading(names, "iraw").has_value();
    RowReader reader;
    table.for_each_row([&](const CsvRow& line) {
        if (has_units_row && line.line == table.first_row()->line) {
            return;
        }
        ObservationRow row;
        for (std::size_t column = 0; column < headings.size(); ++column) {
            if (const auto& heading = headings[column]) {
                row[heading->column] = {line.cells[column], heading->to_standard_unit};
            }
        }
        if (vs30_type && !simplified(line.cells[*vs30_type]).starts_with("measured")) {
            row.erase(Column::vs30);
        }
        const std::string type = station_type ? simplified(line.cells[*station_type]) : "seismic";
        if (type == "macroseismic") {
            row[Column::network].text = "INTENSITY";
        }
        if (is_one_answer_a_row && !row.contains(Column::responses)) {
            row[Column::responses].text = "1";
        }
        if (is_one_answer_a_row) {
            row[Column::place].text = felt_answer_place;
        }
        try {
            table.require_width(line);
            // The peaks of such a row may have been computed from its intensity.
            if (type != "seismic" && type != "macroseismic" && row.contains(Column::intensity) &&
                !is_blank(row[Column::intensity].text)) {
                throw InputError("STATION_TYPE", "must be seismic or macroseismic in a row that has an intensity");
            }
            normalise_numbers(row, table, headings);
            reader.read(line.line, row);
        } catch (const InputError& error) {
            reader.refuse(line.line, row, error.field(), error.cause());
        }
    });
    Inputs inputs = reader.finish();
    if (const auto ignored = ignored_columns(names, headings); !ignored.empty() && !openquake) {
        inputs.warnings.push_back("columns not used: " + joined(ignored, ", "));
    }
    return inputs;
}

}  // namespace vshake
