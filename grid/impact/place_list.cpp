#include "grid/impact/place_list.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/values.hpp"
#include "grid/impact/counties.hpp"
#include "grid/impact/named_rows.hpp"

namespace vshake {
namespace {

constexpr double max_count_in_place = 1e8;

/// People and buildings are whole, so in 72.000, 72,000 or 72 000 the mark can only group thousands.
std::int64_t count_from(const std::string& column, const std::string& cell) {
    std::string text = replaced(replaced(cell, "\u00A0", " "), "\u202F", " ");
    if (const auto first = text.find_first_of(".,' "); first >= 1 && first <= 3 && text.size() <= max_number_bytes) {
        const auto groups = split(text, text[first]);
        if (std::all_of(groups.begin() + 1, groups.end(), [](std::string_view group) { return group.size() == 3; })) {
            std::erase(text, char{text[first]});
        }
    }
    const double count = require_within(column, number_of(column, replaced(text, ",", ".")), 0, max_count_in_place);
    if (count != std::floor(count)) {
        throw InputError(column, fmt::format("is {}; it must be a whole number", in_quotes(cell)));
    }
    return static_cast<std::int64_t>(count);
}

std::string country_from(const std::string& cell) {
    std::string code = lower_case(cell);
    if (code.size() != 2 || !std::ranges::all_of(code, [](char letter) { return letter >= 'a' && letter <= 'z'; })) {
        throw InputError("country", fmt::format("is {}; give the two-letter code, such as RO", in_quotes(cell)));
    }
    for (char& letter : code) {
        letter = static_cast<char>(letter - 'a' + 'A');
    }
    return code;
}

/// A row with none of the columns has no census. In one that has some, a blank is 0.
std::optional<BuildingStock> buildings_in(const NamedRow& row) {
    std::optional<BuildingStock> stock;
    for (std::size_t i = 0; i < BuildingStock::columns.size(); ++i) {
        const std::string column(BuildingStock::columns.at(i));
        if (const std::string& cell = row.cells.at(column); !cell.empty()) {
            (stock ? *stock : stock.emplace()).count(i) = count_from(column, cell);
        }
    }
    // Otherwise the place would count as having nothing to lose.
    if (stock && std::ranges::max(stock->dwellings) == 0) {
        throw InputError("dwellings_a",
                         "and the other classes have no dwellings; give them, or leave all buildings blank");
    }
    return stock;
}

}  // namespace

Json buildings_json(const Place& place) {
    Json json = Json::object();
    if (auto stock = place.buildings) {
        for (std::size_t i = 0; i < BuildingStock::columns.size(); ++i) {
            json[std::string(BuildingStock::columns.at(i))] = stock->count(i);
        }
    }
    return json;
}

std::vector<Place> read_places(std::string_view bytes, std::vector<std::string>* warnings) {
    std::vector<Place> places;
    std::vector<NamedColumn> columns{{"country", {"țară"}, true},
                                     {"county", {"județ"}},
                                     {"population", {"populație", "locuitori"}, true},
                                     {.name = "siruta", .takes_outline = true}};
    for (const auto name : BuildingStock::columns) {
        columns.push_back({std::string(name)});
    }
    const RowsReport report = read_named_rows(bytes, columns, max_places, [&](const NamedRow& row) {
        places.push_back({row.cells.at("name"), country_from(row.cells.at("country")), label_of(row.cells.at("county")),
                          row.location, count_from("population", row.cells.at("population")),
                          label_of(row.cells.at("siruta")), row.outline, buildings_in(row)});
        // One county may be spelt in several ways, and must still be counted as one.
        if (const County* county = county_of(places.back())) {
            places.back().county = county->name;
        }
    });
    if (!report.refused.empty()) {
        throw InputError(fmt::format("{} of the places cannot be read", report.refused.size()),
                         describe(report.refused.front()));
    }
    if (places.empty()) {
        throw InputError("places", "the file has none");
    }
    if (warnings != nullptr) {
        warnings->insert(warnings->end(), report.warnings.begin(), report.warnings.end());
    }
    return places;
}

}  // namespace vshake
