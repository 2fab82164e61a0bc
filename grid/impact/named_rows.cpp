#include "grid/impact/named_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <regex>
#include <set>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/csv_table.hpp"
#include "core/formats/degrees.hpp"
#include "core/formats/document.hpp"
#include "core/formats/json_fields.hpp"
#include "core/formats/values.hpp"
#include "grid/impact/outline.hpp"
#include "grid/impact/position_columns.hpp"

namespace vshake {
namespace {

constexpr std::size_t max_unused_columns_named = 20;

/// Such as "Denumire unitate" or "Hospital name", but not the name of a place or of a person.
bool is_heading_of_a_name(const std::string& heading) {
    static const std::regex of_a_name("(denumire|nume(?!r)).*|.*name");
    static const std::regex of_another(
        "judet|localit|strad|oras|comun|uat$|contact|propriet|administr|detinat|prenume|perso|director|respons|count|"
        "street|city|town|owner|manager|operator|first|last|surname|user|file");
    const std::string simple = simplified(shortened(heading));
    return std::regex_match(simple, of_a_name) && !std::regex_search(simple, of_another);
}

bool is_words(const std::string& cell) {
    return !cell.empty() && !parse_number(with_decimal_point(cell));
}

bool has_no_number(const CsvRow& row) {
    return std::ranges::all_of(row.cells, [](const std::string& cell) { return cell.empty() || is_words(cell); });
}

/// Merges two rows of headings. If a cell of the lower row is empty, it takes the text above it.
CsvRow stacked(const CsvRow& upper, CsvRow lower) {
    lower.cells.resize(std::max(lower.cells.size(), upper.cells.size()));
    for (std::size_t i = 0; i < upper.cells.size(); ++i) {
        lower.cells[i] = lower.cells[i].empty() ? upper.cells[i] : lower.cells[i];
    }
    return lower;
}

class NamedRowReader {
public:
    NamedRowReader(std::vector<NamedColumn> columns, std::size_t max_rows,
                   const std::function<void(const NamedRow&)>& take)
        : columns_(std::move(columns)), max_rows_(max_rows), take_(take) {
        for (const auto& column : columns_) {
            by_heading_[simplified(column.name)] = &column;
            for (const auto& other : column.other_names) {
                by_heading_[simplified(other)] = &column;
            }
        }
    }

    void read_csv(const std::string& text) {
        const CsvTable table(text, header_of(text));
        const auto& headings = table.headings();
        auto matches = match(headings);
        const auto position = find_position_columns(headings);
        const auto lacks = [&](const std::string& column, std::string_view cure) {
            return InputError(column, fmt::format("the header row has no such column; add {}. It has: {}", cure,
                                                  shortened(joined(headings, ", "), 300)));
        };
        if (!position) {
            throw lacks("position", "lon and lat, or X and Y in Stereo 70");
        }
        matches[position->east] = matches[position->north] = &position_column_;
        for (const auto& column : columns_) {
            const auto stands_for_it = [&](const NamedColumn* found) {
                return found == &column || (found != nullptr && found->can_name && column.name == "name");
            };
            if (column.is_required && std::ranges::none_of(matches, stands_for_it)) {
                throw lacks(column.name, "it");
            }
        }
        note_unused(headings, matches);
        require_few(table.row_count());
        const PositionReader positions(table, *position, report_.warnings);
        table.for_each_row([&](const CsvRow& line) {
            read_row(line.line, [&](NamedRow& row) {
                fill(row, headings, matches, line.cells);
                table.require_width(line);
                row.location = positions.location_in(line);
                for (std::size_t i = 0; i < matches.size(); ++i) {
                    if (matches[i] != nullptr && matches[i]->is_measure) {
                        row.cells[matches[i]->name] = table.plain_number(i, matches[i]->name, line.cells[i]);
                    }
                }
            });
        });
    }

    void read_geojson(const Json& collection) {
        JsonFields fields(collection);
        if (fields.find("features") == nullptr) {
            throw InputError("features", "is missing; send a GeoJSON FeatureCollection of points, or a CSV file");
        }
        if (const std::string crs = fields.spelling("crs");
            !crs.empty() && crs.find("CRS84") == std::string::npos && crs.find("4326") == std::string::npos) {
            throw InputError("crs", "is not WGS84; export the layer in EPSG:4326");
        }
        const Json& features = fields.list("features");
        require_few(features.size());
        for (std::size_t i = 0; i < features.size(); ++i) {
            read_row(i + 1, [&](NamedRow& row) { fill_from_feature(row, JsonFields(features[i], "feature")); });
        }
    }

    RowsReport finish() {
        if (!name_heading_.empty()) {
            report_.warnings.push_back("names are taken from the column " + in_quotes(name_heading_));
        }
        report_.unused_columns.assign(unused_.begin(), unused_.end());
        return std::move(report_);
    }

private:
    const NamedColumn* find(const std::string& heading) const {
        const auto found = by_heading_.find(simplified(heading));
        return found == by_heading_.end() ? nullptr : found->second;
    }

    bool is_heading(const std::string& cell) const {
        return find(cell) != nullptr || is_position_heading(cell) || is_heading_of_a_name(cell);
    }

    CsvHeader header_of(const std::string& text) const {
        auto header = find_csv_header(text, [&](const std::string& cell) { return is_heading(cell); });
        if (!header) {
            // A row of words alone is a header too, whose columns the refusal can then list.
            header = find_csv_header(text, is_words);
            if (!header || !has_no_number(header->row)) {
                throw InputError("the header row", "is missing; start the file with one, such as name,lon,lat");
            }
        }
        const auto rows = first_csv_rows(text, header->separator);
        const auto found = std::ranges::find(rows, header->row.line, &CsvRow::line);
        // A heading such as "Coordonate GPS" may span two columns, which the row under it names.
        for (auto upper = found == rows.begin() ? found : found - 1; upper <= found && rows.end() - upper > 1;
             ++upper) {
            const auto& lower = *(upper + 1);
            const auto position = has_no_number(lower) ? find_position_columns(lower.cells) : std::nullopt;
            if (position && position->kind != PositionColumns::Kind::pair) {
                if (CsvRow both = stacked(*upper, lower); has_name(both.cells) && !has_name(lower.cells)) {
                    header->row = std::move(both);
                    break;
                }
            }
        }
        return *header;
    }

    bool has_name(const std::vector<std::string>& headings) const {
        return std::ranges::any_of(headings, [&](const std::string& heading) {
            const NamedColumn* column = find(heading);
            return column == nullptr ? is_heading_of_a_name(heading) : column->name == "name" || column->can_name;
        });
    }

    std::vector<const NamedColumn*> match(const std::vector<std::string>& headings) {
        std::vector<const NamedColumn*> matches;
        for (const auto& heading : headings) {
            const NamedColumn* column = find(heading);
            if (column != nullptr && std::ranges::count(matches, column) > 0) {
                throw InputError(shortened(heading), fmt::format("repeats the column {}; keep one", column->name));
            }
            matches.push_back(column);
        }
        const NamedColumn* name = find("name");
        if (std::ranges::count(matches, name) == 0) {
            if (const auto found = std::ranges::find_if(headings, is_heading_of_a_name); found != headings.end()) {
                matches[found - headings.begin()] = name;
                name_heading_ = *found;
            }
        }
        return matches;
    }

    void note_unused(const std::vector<std::string>& headings, const std::vector<const NamedColumn*>& matches) {
        for (std::size_t i = 0; i < headings.size(); ++i) {
            if (matches[i] == nullptr && !headings[i].empty() && unused_.size() < max_unused_columns_named) {
                unused_.insert(shortened(headings[i]));
            }
        }
    }

    static void fill(NamedRow& row, const std::vector<std::string>& headings,
                     const std::vector<const NamedColumn*>& matches, const std::vector<std::string>& cells) {
        for (std::size_t i = 0; i < matches.size(); ++i) {
            if (matches[i] != nullptr) {
                row.cells[matches[i]->name] = cells[i];
            } else if (!headings[i].empty() && !cells[i].empty()) {
                row.others.emplace_back(headings[i], cells[i]);
            }
        }
    }

    void fill_from_feature(NamedRow& row, JsonFields feature) {
        row.cells["id"] = feature.spelling("id");
        if (const Json* properties = feature.find("properties"); properties != nullptr && properties->is_object()) {
            std::vector<std::string> keys;
            std::vector<std::string> cells;
            for (const auto& item : properties->items()) {
                keys.push_back(item.key());
                cells.push_back(spelling_of(item.value()));
            }
            const auto matches = match(keys);
            note_unused(keys, matches);
            fill(row, keys, matches, cells);
        }
        const Json* geometry = feature.find("geometry");
        if (geometry == nullptr) {
            throw InputError("geometry", "is missing; add a Point");
        }
        JsonFields point(*geometry, "geometry");
        const Json& position = point.list("coordinates");
        if (point.spelling("type").ends_with("Polygon") && !row.cells["lon"].empty() &&
            std::ranges::any_of(columns_, &NamedColumn::takes_outline)) {
            row.outline = polygons_of(point.spelling("type") == "Polygon" ? Json::array({position}) : position);
            row.location = {degrees_of(Axis::lon, row.cells["lon"]), degrees_of(Axis::lat, row.cells["lat"])};
            return;
        }
        if (point.spelling("type") != "Point" || position.size() < 2) {
            throw InputError("geometry", "must be a Point with lon and lat; for a line or an area, give its centre");
        }
        row.location = {degrees_of(Axis::lon, spelling_of(position[0])),
                        degrees_of(Axis::lat, spelling_of(position[1]))};
    }

    void require_few(std::size_t rows) const {
        if (rows > max_rows_) {
            throw InputError("rows", fmt::format("number {}; the limit is {}", rows, max_rows_));
        }
    }

    void read_row(std::size_t number, const std::function<void(NamedRow&)>& fill_cells) {
        NamedRow row;
        for (const auto& column : columns_) {
            row.cells[column.name] = "";
        }
        try {
            fill_cells(row);
            row.cells["name"] = label_of(row.cells["name"]);
            const auto names_it = [&](const NamedColumn& column) {
                return column.can_name && !label_of(row.cells[column.name]).empty();
            };
            if (row.cells["name"].empty() && std::ranges::none_of(columns_, names_it)) {
                throw InputError("name", "is missing; add it");
            }
            validate(row.location);
            take_(row);
        } catch (const InputError& error) {
            report_.refused.push_back({number, shortened(row.cells["name"]), error.field(), error.cause()});
        }
    }

    std::vector<NamedColumn> columns_;
    std::size_t max_rows_;
    const std::function<void(const NamedRow&)>& take_;
    std::map<std::string, const NamedColumn*> by_heading_;
    const NamedColumn position_column_{"position"};
    std::string name_heading_;  ///< set if it is not one of the usual ones
    std::set<std::string> unused_;
    RowsReport report_;
};

}  // namespace

RowsReport read_named_rows(std::string_view bytes, std::vector<NamedColumn> columns, std::size_t max_rows,
                           const std::function<void(const NamedRow&)>& take) {
    if (bytes.size() > max_input_bytes) {
        throw InputError("the file", fmt::format("is larger than the limit of {} MB", max_input_bytes >> 20));
    }
    columns.insert(columns.begin(), {{"name", {"nume", "denumire"}, true},
                                     {"lon", {"longitude", "long", "lng", "longitudine", "lon_deg"}},
                                     {"lat", {"latitude", "latitudine", "lat_deg"}}});
    NamedRowReader reader(std::move(columns), max_rows, take);
    const Document document(bytes);
    if (document.json() != nullptr) {
        reader.read_geojson(*document.json());
    } else {
        reader.read_csv(document.text());
    }
    RowsReport report = reader.finish();
    report.warnings.insert(report.warnings.end(), document.warnings().begin(), document.warnings().end());
    return report;
}

}  // namespace vshake
