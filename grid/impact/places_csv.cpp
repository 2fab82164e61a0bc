#include "grid/impact/places_csv.hpp"

#include <fmt/core.h>

#include "core/formats/csv.hpp"
#include "core/formats/encoding.hpp"
#include "core/input_error.hpp"
#include "core/text.hpp"

namespace vshake {

std::vector<Place> read_places(std::string_view bytes) {
    const auto rows = parse_csv(decode_text(bytes), ',');
    if (rows.size() < 2 || joined(rows[0].cells, ",") != "name,country,county,lon,lat,population") {
        throw InputError("header", "must be name,country,county,lon,lat,population, with places below it");
    }
    std::vector<Place> places;
    for (std::size_t i = 1; i < rows.size(); ++i) {
        const auto& cells = rows[i].cells;
        const auto number = [&](std::size_t column) {
            if (const auto value = column < cells.size() ? parse_number(cells[column]) : std::nullopt) {
                return *value;
            }
            throw InputError(fmt::format("row {}: {}", rows[i].line, rows[0].cells[column]), "must be a number");
        };
        const auto population = static_cast<std::int64_t>(require_within("population", number(5), 0, 1e8));
        places.push_back({cells[0], cells[1], cells[2], {number(3), number(4)}, population});
    }
    return places;
}

}  // namespace vshake
