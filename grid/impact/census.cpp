#include "grid/impact/census.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/formats/values.hpp"
#include "core/formats/workbook.hpp"

namespace vshake {
namespace {

std::vector<CensusUnit> units_in(const Worksheet& sheet) {
    std::vector<CensusUnit> units;
    const County* county = nullptr;
    std::int64_t unlisted = 0;
    const auto require_complete = [&](std::size_t row) {
        if (unlisted != 0) {
            throw InputError(fmt::format("sheet {}, row {}", in_quotes(sheet.name), row),
                             fmt::format("the units of {} miss its total by {} people", county->name, unlisted));
        }
    };
    for (std::size_t i = 0; i < sheet.rows.size(); ++i) {
        const auto& row = sheet.rows[i];
        const double count = row.size() < 2 ? -1 : parse_number(trimmed(row[1])).value_or(-1);
        if (count < 0 || count > 1e8) {
            continue;
        }
        const auto people = static_cast<std::int64_t>(count);
        // A commune may bear a county's name, so a county begins only where the last one is complete.
        if (unlisted > 0) {
            units.push_back({{county, row[0]}, people});
            unlisted -= people;
            continue;
        }
        require_complete(i);
        county = trimmed(row[0]).size() > 2 ? find_county(row[0]) : nullptr;
        if (county != nullptr && county->code == "B") {
            units.push_back({{county, county->name}, people});
        } else if (county != nullptr) {
            unlisted = people;
        }
    }
    require_complete(sheet.rows.size());
    return units;
}

}  // namespace

std::vector<CensusUnit> read_census(std::string_view bytes) {
    if (!is_workbook(bytes)) {
        throw InputError("the file", "is no workbook; give the .xls or .xlsx file as it was downloaded");
    }
    const auto sheets = read_workbook(bytes);
    // The other sheets sum the same people up by county.
    const auto longest = std::ranges::max_element(sheets, {}, [](const Worksheet& sheet) { return sheet.rows.size(); });
    auto units = longest == sheets.end() ? std::vector<CensusUnit>() : units_in(*longest);
    if (units.empty()) {
        throw InputError("the file", "has no table of counties and their communes, such as table 1.03.2 of 2021");
    }
    return units;
}

}  // namespace vshake
