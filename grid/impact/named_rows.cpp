#include "grid/impact/named_rows.hpp"

#include <fmt/core.h>

#include <set>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/csv_table.hpp"
#include "core/formats/document.hpp"
#include "core/formats/json_fields.hpp"
#include "core/formats/values.hpp"
#include "grid/impact/outline.hpp"

namespace vshake {
namespace {

constexpr std::size_t max_unused_columns_named = 20;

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
        const auto header = find_csv_header(text, [&](const std::string& cell) { return find(cell) != nullptr; });
        if (!header) {
            throw InputError("the header row", "is missing; start the file with one, such as name,lon,lat");
        }
        const CsvTable table(text, *header);
        const auto matches = match(table.headings());
        for (const auto& column : columns_) {
            const auto stands_for_it = [&](const NamedColumn* found) {
                return found == &column || (found != nullptr && found->can_name && column.name == "name");
            };
            if (column.is_required && std::ranges::none_of(matches, stands_for_it)) {
                throw InputError(column.name, "the header row has no such column; add it");
            }
        }
        require_few(table.row_count());
        table.for_each_row([&](const CsvRow& line) {
            read_row(line.line, [&](NamedRow& row) {
                fill(row, table.headings(), matches, line.cells);
                table.require_width(line);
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
        report_.unused_columns.assign(unused_.begin(), unused_.end());
        return std::move(report_);
    }

private:
    const NamedColumn* find(const std::string& heading) const {
        const auto found = by_heading_.find(simplified(heading));
        return found == by_heading_.end() ? nullptr : found->second;
    }

    std::vector<const NamedColumn*> match(const std::vector<std::string>& headings) {
        std::vector<const NamedColumn*> matches;
        for (const auto& heading : headings) {
            const NamedColumn* column = find(heading);
            if (column != nullptr && std::ranges::count(matches, column) > 0) {
                throw InputError(shortened(heading), fmt::format("repeats the column {}; keep one", column->name));
            }
            if (column == nullptr && !heading.empty() && unused_.size() < max_unused_columns_named) {
                unused_.insert(shortened(heading));
            }
            matches.push_back(column);
        }
        return matches;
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
            fill(row, keys, match(keys), cells);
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
            return;
        }
        if (point.spelling("type") != "Point" || position.size() < 2) {
            throw InputError("geometry", "must be a Point with lon and lat; for a line or an area, give its centre");
        }
        row.cells["lon"] = spelling_of(position[0]);
        row.cells["lat"] = spelling_of(position[1]);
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
        const auto degrees = [&](const std::string& name) {
            return number_of(name, with_decimal_point(replaced(row.cells[name], "°", "")));
        };
        try {
            fill_cells(row);
            row.cells["name"] = label_of(row.cells["name"]);
            const auto names_it = [&](const NamedColumn& column) {
                return column.can_name && !label_of(row.cells[column.name]).empty();
            };
            if (row.cells["name"].empty() && std::ranges::none_of(columns_, names_it)) {
                throw InputError("name", "is missing; add it");
            }
            row.location = {degrees("lon"), degrees("lat")};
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
                                     {"lon", {"longitude", "long", "lng", "longitudine", "lon_deg"}, true},
                                     {"lat", {"latitude", "latitudine", "lat_deg"}, true}});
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
