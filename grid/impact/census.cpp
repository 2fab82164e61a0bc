#include "grid/impact/census.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <optional>
#include <set>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/formats/values.hpp"
#include "core/formats/workbook.hpp"

namespace vshake {
namespace {

/// Gives the people of a row, or nothing for a heading or a note.
std::optional<std::int64_t> people_in(const std::vector<std::string>& row) {
    const double count = row.size() < 2 ? -1 : parse_number(trimmed(row[1])).value_or(-1);
    return count < 0 || count > 1e8 ? std::nullopt : std::optional(static_cast<std::int64_t>(count));
}

std::vector<CensusUnit> units_in(const Worksheet& sheet) {
    std::vector<CensusUnit> units;
    std::set<const County*> begun;
    const County* county = nullptr;
    std::int64_t unlisted = 0;
    const auto error_at = [&](std::size_t row, const std::string& cause) {
        return InputError(fmt::format("sheet {}, row {}", in_quotes(sheet.name), row), cause);
    };
    const auto require_complete = [&](std::size_t row) {
        if (unlisted != 0) {
            throw error_at(row, fmt::format("the units of {} miss its total by {} people", county->name, unlisted));
        }
    };
    for (std::size_t i = 0; i < sheet.rows.size(); ++i) {
        const auto people = people_in(sheet.rows[i]);
        if (!people) {
            continue;
        }
        const std::string& name = sheet.rows[i][0];
        // Bucharest is a county and a city at once. Its row may be followed by the city's, and by its sectors'.
        if (county != nullptr && county->code == "B" && unlisted == 0 && !units.back().key.starts_with("sector")) {
            if (find_county(name) == county && people == units.back().population) {
                continue;
            }
            if (UnitName(county, name).key.starts_with("sector")) {
                unlisted = units.back().population;
                units.pop_back();
            }
        }
        // A commune may bear a county's name, so a county begins only where the last one is complete.
        if (unlisted > 0) {
            units.push_back({{county, name}, *people});
            unlisted -= *people;
            continue;
        }
        require_complete(i);
        county = trimmed(name).size() > 2 ? find_county(name) : nullptr;
        if (county == nullptr) {
            continue;
        }
        if (!begun.insert(county).second) {
            throw error_at(i + 1, fmt::format("lists {} a second time; keep one", county->name));
        }
        if (county->code == "B") {
            units.push_back({{county, county->name}, *people});
        } else {
            unlisted = *people;
        }
    }
    require_complete(sheet.rows.size());
    return units;
}

std::optional<std::int64_t> national_total_in(const Worksheet& sheet) {
    for (const auto& row : sheet.rows) {
        if (people_in(row) &&
            std::ranges::count(split("romania total totalromania romaniatotal", ' '), simplified(row[0])) > 0) {
            return people_in(row);
        }
    }
    return std::nullopt;
}

/// Compares the units with the census's total. Otherwise a county whose name is not recognised would be dropped
/// silently.
void check_against_total(const std::vector<CensusUnit>& units, const std::vector<Worksheet>& sheets,
                         std::vector<std::string>& notes) {
    std::int64_t people = 0;
    for (const auto& unit : units) {
        people += unit.population;
    }
    for (const auto& sheet : sheets) {
        if (const auto total = national_total_in(sheet); total == people) {
            return;
        } else if (total) {
            throw InputError("sheet " + in_quotes(sheet.name),
                             fmt::format("gives Romania {} people, but the {} units that were read have {}; see that "
                                         "each county is there once, under its own name",
                                         *total, units.size(), people));
        }
    }
    notes.push_back(fmt::format("The census has no row for Romania, against which to check its {} people", people));
}

}  // namespace

std::vector<CensusUnit> read_census(std::string_view bytes, std::vector<std::string>& notes) {
    if (!is_workbook(bytes)) {
        throw InputError("the file", "is no workbook; give the .xls or .xlsx file as it was downloaded");
    }
    auto sheets = read_workbook(bytes);
    // The longest sheet has the units. The others sum the same people up by county.
    std::ranges::stable_sort(sheets, std::greater(), [](const Worksheet& sheet) { return sheet.rows.size(); });
    auto units = units_in(sheets.front());
    if (units.empty()) {
        throw InputError("the file", "has no table of counties and their communes, such as table 1.03.2 of 2021");
    }
    check_against_total(units, sheets, notes);
    return units;
}

}  // namespace vshake
