#include "core/formats/shakemap_sheet.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <string_view>

#include "core/base/text.hpp"
#include "core/formats/channels.hpp"
#include "core/formats/csv_table.hpp"
#include "core/formats/station_list.hpp"
#include "core/formats/values.hpp"

namespace vshake {
namespace {

constexpr auto sheet_columns = std::to_array<std::string_view>({"station", "lat", "lon", "netid"});

bool is_sheet_heading(const std::string& cell) {
    return std::ranges::count(sheet_columns, simplified(cell)) > 0;
}

bool names_a_peak(const std::string& cell) {
    const auto name = simplified(cell);
    return name == "pga" || name == "pgv" || name.starts_with("psa") || name.starts_with("sa");
}

Station station_of_row(const CsvTable& table, const CsvRow& quantities, const CsvRow& row) {
    table.require_width(row);
    std::map<std::string, std::string> plain;
    for (std::size_t i = 0; i < table.headings().size(); ++i) {
        plain.try_emplace(simplified(table.headings()[i]), row.cells[i]);
    }
    Station station;
    station.code = station_code_of(plain["netid"], plain["station"]);
    station.name = label_of(plain["name"]);
    station.source = plain["source"].empty() ? "ShakeMap sheet" : label_of(plain["source"]);
    station.location = {number_of("lon", with_decimal_point(plain["lon"])),
                        number_of("lat", with_decimal_point(plain["lat"]))};
    for (std::size_t i = 0; i < table.headings().size(); ++i) {
        if (!names_a_peak(quantities.cells[i])) {
            continue;
        }
        // A channel's name stands over the first of its columns, or over each.
        if (const auto name = label_of(table.headings()[i]);
            station.channels.empty() || (!name.empty() && name != station.channels.back().name)) {
            add_channel(station, {name});
        }
        if (!is_blank(row.cells[i])) {
            add_amplitude(station.channels.back(),
                          amplitude_from(quantities.cells[i], row.cells[i], "", plain["flag"]));
        }
    }
    return station;
}

}  // namespace

bool is_shakemap_sheet(const Document& document) {
    const auto header = document.is_plain_text() ? find_csv_header(document.text(), is_sheet_heading) : std::nullopt;
    if (!header || header->known_headings < sheet_columns.size()) {
        return false;
    }
    const auto second = CsvTable(document.text(), *header).first_row();
    return second && second->cells.front().empty() && std::ranges::any_of(second->cells, names_a_peak);
}

Inputs read_shakemap_sheet(const Document& document) {
    CsvHeader header = find_csv_header(document.text(), is_sheet_heading).value();
    const CsvRow quantities = CsvTable(document.text(), header).first_row().value();
    header.row.cells.resize(quantities.cells.size());  // the last channel's name leaves the cells after it empty
    const CsvTable table(document.text(), header);
    Inputs inputs;
    StationList stations(inputs);
    table.for_each_row([&](const CsvRow& row) {
        try {
            if (row.line != quantities.line) {
                stations.add(station_of_row(table, quantities, row));
            }
        } catch (const InputError& error) {
            inputs.refused.push_back({row.line, shortened(row.cells.front()), error.field(), error.cause()});
        }
    });
    stations.finish();
    return inputs;
}

}  // namespace vshake
