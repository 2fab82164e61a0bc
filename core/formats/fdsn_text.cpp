#include "core/formats/fdsn_text.hpp"

#include <algorithm>
#include <array>
#include <iterator>

#include "core/base/text.hpp"
#include "core/formats/csv_table.hpp"
#include "core/formats/origins.hpp"
#include "core/formats/values.hpp"

namespace vshake {
namespace {

bool is_fdsn_heading(const std::string& cell) {
    constexpr std::array<std::string_view, 7> names{"eventid", "time",  "latitude", "longitude",
                                                    "depthkm", "depth", "magnitude"};
    return std::ranges::count(names, simplified(cell)) > 0;
}

OriginText origin_of_row(const CsvRow& row, const std::vector<std::string>& headings) {
    const auto cell = [&](std::initializer_list<std::string_view> names) {
        for (const auto name : names) {
            const auto index = static_cast<std::size_t>(std::ranges::find(headings, name) - headings.begin());
            if (index < headings.size() && !row.cells[index].empty()) {
                return row.cells[index];
            }
        }
        return std::string();
    };
    OriginText origin;
    origin.id = cell({"eventid"});
    origin.time = cell({"time"});
    origin.lon = with_decimal_point(cell({"longitude"}));
    origin.lat = with_decimal_point(cell({"latitude"}));
    origin.depth = with_decimal_point(cell({"depthkm", "depth"}));
    origin.magnitude = with_decimal_point(cell({"magnitude"}));
    origin.magnitude_type = cell({"magtype", "magnitudetype"});
    origin.place = cell({"eventlocationname", "locationname"});
    origin.type = cell({"eventtype"});
    origin.agency = cell({"contributor", "author", "catalog"});
    // A bare number is unique only within its agency, and could name another's earthquake.
    if (const auto id = cell({"contributorid"}); !parse_number(id)) {
        origin.other_ids.push_back(id);
    }
    return origin;
}

/// A reply cut short inside its last magnitude would otherwise read as a smaller earthquake.
bool is_cut_short(std::string_view text, char separator, const std::vector<std::string>& headings) {
    const auto last_line = text.substr(text.rfind('\n') + 1);
    const auto fields = std::ranges::count(last_line, separator) + 1;
    const auto magnitude_field = std::ranges::find(headings, "magnitude") - headings.begin() + 1;
    return !trimmed(last_line).empty() && !last_line.starts_with('#') && fields <= magnitude_field &&
           fields < std::ssize(headings);
}

}  // namespace

bool is_fdsn_text(const Document& document) {
    const auto header = document.is_plain_text() ? find_csv_header(document.text(), is_fdsn_heading) : std::nullopt;
    // A table of observations may repeat its event in every row.
    const auto is_observed = [](const std::string& cell) {
        const auto name = simplified(cell);
        return name.starts_with("pga") || name.starts_with("pgv") || name.starts_with("intensit");
    };
    return header && header->known_headings >= 6 && std::ranges::none_of(header->row.cells, is_observed);
}

Inputs read_fdsn_text(const Document& document) {
    const auto header = find_csv_header(document.text(), is_fdsn_heading).value();
    const CsvTable table(document.text(), header);
    require_origin_count(table.row_count());
    std::vector<std::string> headings;
    std::ranges::transform(table.headings(), std::back_inserter(headings), simplified);
    std::vector<NumberedOrigin> origins;
    table.for_each_row([&](const CsvRow& row) {
        origins.push_back({row.line, origin_of_row(row, headings),
                           row.cells.size() > headings.size() ? "has more fields than the header" : ""});
    });
    if (!origins.empty() && is_cut_short(document.text(), header.separator, headings)) {
        origins.back().problem = "is cut short";
    }
    return read_origins(origins);
}

}  // namespace vshake
