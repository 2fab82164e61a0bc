#include "grid/impact/position_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <regex>
#include <tuple>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/formats/degrees.hpp"
#include "core/formats/values.hpp"

namespace vshake {
namespace {

enum class Coordinate { lon, lat, easting, northing, y, x, pair };

std::optional<Coordinate> coordinate_headed(const std::string& heading) {
    // The pattern has a group for each Coordinate, in order. Filler words may stand before and after it.
    static const std::regex pattern = [] {
        const std::string filler =
            "(?:coordonat[ae]|coordinates?|coord|geografice|gps|point|wgs84|stereo(?:70|1970)?|grade|degrees|deg|dd|"
            "dms|zecimale|decimal|m)*";
        return std::regex(filler +
                          "(?:([xy]?(?:lon|long|lng|longitude|longitudinea?)(?:e|est|[xy])?)|"
                          "([xy]?(?:lat|latitude|latitudinea?)(?:n|nord|[xy])?)|"
                          "([xy]?(?:est|east|easting)[xy]?|[xy]e)|([xy]?(?:nord|north|northing)[xy]?|[xy]n)|"
                          "(y)|(x)|(coordonate|coordinates|gps|latlong?))" +
                          filler);
    }();
    const std::string simple = simplified(shortened(heading));
    std::smatch found;
    if (std::regex_match(simple, found, pattern)) {
        for (std::size_t group = 1; group < found.size(); ++group) {
            if (found[group].matched) {
                return static_cast<Coordinate>(group - 1);
            }
        }
    }
    return std::nullopt;
}

/// Splits a cell such as "45.70, 27.18", "45,70 27,18" or "45°42'N 27°11'E".
Location location_in_pair(const std::string& cell) {
    if (is_blank(cell)) {
        throw InputError("position", "is missing; add it");
    }
    for (const std::string_view mark : {";", "/", ", ", " E", "N ", " ", ","}) {
        const auto at = cell.find(mark);
        // With no point, a lone comma is a decimal mark.
        if (at == std::string::npos || at != cell.rfind(mark) || (mark == " E" && cell.ends_with(mark)) ||
            (mark == "," && cell.find_first_of(".'") == std::string::npos)) {
            continue;
        }
        const std::string_view text = cell;
        return {degrees_of(Axis::lon, trimmed(text.substr(at + mark.size()))),
                degrees_of(Axis::lat, trimmed(text.substr(0, at)))};
    }
    throw InputError(
        "position", fmt::format("is {}; give the latitude and the longitude, as in \"45.70, 27.18\"", in_quotes(cell)));
}

}  // namespace

bool is_position_heading(const std::string& heading) {
    return coordinate_headed(heading).has_value();
}

std::optional<PositionColumns> find_position_columns(const std::vector<std::string>& headings) {
    std::map<Coordinate, std::vector<std::size_t>> columns;
    for (std::size_t i = 0; i < headings.size(); ++i) {
        if (const auto coordinate = coordinate_headed(headings[i])) {
            columns[*coordinate].push_back(i);
        }
    }
    const auto only = [&](Coordinate coordinate) {
        auto found = columns.at(coordinate);
        // A list may give a coordinate twice, as lat and as "Latitudine (DMS)". The bare heading then decides.
        const auto has_qualifier = [&](std::size_t i) {
            constexpr std::string_view bare =
                "lon long lng longitude longitudine londeg lat latitude latitudine latdeg";
            return std::ranges::count(split(bare, ' '), simplified(headings[i])) == 0;
        };
        if (!std::ranges::all_of(found, has_qualifier)) {
            std::erase_if(found, has_qualifier);
        }
        if (found.size() > 1) {
            throw InputError(shortened(headings[found[1]]),
                             fmt::format("repeats the column {}; keep one", in_quotes(headings[found[0]])));
        }
        return found.front();
    };
    using Kind = PositionColumns::Kind;
    for (const auto& [kind, east, north] : {std::tuple{Kind::degrees, Coordinate::lon, Coordinate::lat},
                                            {Kind::grid, Coordinate::easting, Coordinate::northing},
                                            {Kind::x_and_y, Coordinate::y, Coordinate::x},
                                            {Kind::pair, Coordinate::pair, Coordinate::pair}}) {
        if (columns.contains(east) && columns.contains(north)) {
            return PositionColumns{kind, only(east), only(north)};
        }
    }
    return std::nullopt;
}

PositionReader::PositionReader(const CsvTable& table, PositionColumns columns, std::vector<std::string>& warnings)
    : table_(table), columns_(columns) {
    using Kind = PositionColumns::Kind;
    if (columns_.kind != Kind::grid && columns_.kind != Kind::x_and_y) {
        return;
    }
    std::ptrdiff_t net_votes_for_metres = 0;
    table.for_each_row([&](const CsvRow& row) {
        try {
            net_votes_for_metres += std::abs(degrees_of(Axis::lon, row.cells[columns_.east])) <= 180 ? -1 : 1;
        } catch (const InputError&) {
            // Grouped digits, as in 597.700,2, are no angle.
            net_votes_for_metres +=
                is_blank(row.cells[columns_.east]) || row.cells[columns_.east].ends_with('N') ? 0 : 1;
        }
    });
    if (net_votes_for_metres > 0) {
        stereo_70_.emplace();
    }
    if (columns_.kind == Kind::x_and_y) {
        settle_x_and_y(warnings);
    }
}

void PositionReader::settle_x_and_y(std::vector<std::string>& warnings) {
    if (!stereo_70_) {
        std::swap(columns_.east, columns_.north);
        warnings.emplace_back("X and Y are read as degrees, with X as the longitude");
        return;
    }
    // Much of Romania fits in either order, so only the rows in its far west and east can tell.
    std::ptrdiff_t net_votes_for_swapped = 0;
    table_.for_each_row([&](const CsvRow& row) {
        try {
            const double x = metres_in(row, columns_.north);
            const double y = metres_in(row, columns_.east);
            net_votes_for_swapped += (fits_stereo_70(x, y) ? 1 : 0) - (fits_stereo_70(y, x) ? 1 : 0);
        } catch (const InputError&) {
            // The row is refused when it is read.
        }
    });
    if (net_votes_for_swapped > 0) {
        throw InputError("X",
                         "is the northing in Stereo 70, but here it looks like the easting; head the two "
                         "columns easting and northing");
    }
    warnings.emplace_back(
        "X and Y are read as Stereo 70, with X as the northing; if X is the easting, as a GIS writes it, head the two "
        "columns easting and northing");
}

double PositionReader::metres_in(const CsvRow& row, std::size_t column) const {
    const std::string field = shortened(table_.headings()[column]);
    return number_of(field, table_.plain_number(column, field, row.cells[column]));
}

Location PositionReader::location_in(const CsvRow& row) const {
    if (stereo_70_) {
        return stereo_70_->location_of(metres_in(row, columns_.east), metres_in(row, columns_.north));
    }
    if (columns_.kind == PositionColumns::Kind::pair) {
        return location_in_pair(row.cells[columns_.east]);
    }
    return {degrees_of(Axis::lon, row.cells[columns_.east]), degrees_of(Axis::lat, row.cells[columns_.north])};
}

}  // namespace vshake
