#include "grid/impact/building_census.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <optional>
#include <set>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/formats/values.hpp"
#include "core/formats/workbook.hpp"
#include "grid/impact/unit_names.hpp"

namespace vshake {
namespace {

constexpr std::size_t max_building_units = 10'000;

struct BuildingType {
    BuildingStock::Class vulnerability = BuildingStock::b;
    int dwellings = 1;  ///< in one building, by the risk model's means for its height
    bool is_of_earth = false;
};

/// If a heading states no height, it takes that of the column before.
BuildingType type_of(const std::string& heading, int dwellings_before) {
    const auto has = [&](const char* part) { return heading.find(part) != std::string::npos; };
    BuildingType type{.dwellings = dwellings_before, .is_of_earth = has("+ADO") || heading.starts_with("ER")};
    for (const auto& [height, dwellings] : {std::pair{"H:1", 1}, {"H:2", 3}, {"HBET:3", 16}, {"HBET:6", 66}}) {
        type.dwellings = has(height) ? dwellings : type.dwellings;
    }
    const bool is_block = type.dwellings > 3;
    // CDN, CDL, CDM and CDH say that it was built to no seismic code, or to a low, moderate or high one.
    const bool has_no_code = has("+CDN");
    const bool has_low_code = has("+CDL") || has("+DUL");
    const bool has_wooden_floors = heading.ends_with("/FW");
    if (heading.starts_with('H')) {  // only its height is known
        type.vulnerability = is_block ? BuildingStock::c : BuildingStock::b;
    } else if (!has_no_code && !has_low_code && !has("+CDM") && !has("+CDH")) {
        throw InputError(in_quotes(heading), "is no class of buildings, such as MUR+ADO+MOM/LFM+CDN/H:1/YPRE:1945");
    } else if (type.is_of_earth) {
        type.vulnerability = heading.starts_with("MCF") ? BuildingStock::b : BuildingStock::a;  // MCF is confined
    } else if (is_block && (has_no_code || has_low_code)) {
        type.vulnerability = BuildingStock::old_block;
    } else if (has_no_code) {
        type.vulnerability = heading.starts_with('W') ? BuildingStock::c : BuildingStock::b;  // W is wood
    } else if (has_low_code) {
        type.vulnerability = has_wooden_floors ? BuildingStock::b : BuildingStock::c;
    } else {
        type.vulnerability = has_wooden_floors ? BuildingStock::c : BuildingStock::d;
    }
    return type;
}

std::int64_t whole_count(const std::string& column, const std::string& cell) {
    const double count = trimmed(cell).empty() ? 0 : parse_number(trimmed(cell)).value_or(-1);
    if (count < 0 || count > 1e7 || count != std::floor(count)) {
        throw InputError(in_quotes(column), "is " + in_quotes(cell) + "; it must be a whole number, or blank");
    }
    return static_cast<std::int64_t>(count);
}

BuildingUnit unit_in(std::vector<std::string> row, const std::vector<std::string>& headings,
                     const std::vector<BuildingType>& types) {
    for (std::size_t i = types.size() + 2; i < row.size(); ++i) {
        if (!trimmed(row[i]).empty()) {
            throw InputError(fmt::format("column {}", types.size() + 3),
                             "has no heading, so the values from there on cannot be read");
        }
    }
    row.resize(types.size() + 2);
    BuildingUnit unit{whole_count("ID", row[0]), std::string(trimmed(row[1]))};
    if (unit.id == 0 || simplified(unit.name).empty() || unit.name.size() > 100) {
        throw InputError("the unit", "needs an ID, and a REGION of at most 100 bytes");
    }
    for (std::size_t i = 0; i < types.size(); ++i) {
        const std::int64_t buildings = whole_count(headings[i + 2], row[i + 2]);
        unit.stock.dwellings.at(types[i].vulnerability) += buildings * types[i].dwellings;
        unit.stock.earth_houses += types[i].is_of_earth ? buildings : 0;
        unit.stock.pre_1977_blocks += types[i].vulnerability == BuildingStock::old_block ? buildings : 0;
    }
    return unit;
}

void add_units(const Worksheet& sheet, std::map<std::int64_t, BuildingUnit>& units) {
    const auto header = std::ranges::find_if(sheet.rows, [](const auto& row) {
        return row.size() > 2 && simplified(row[0]) == "id" && simplified(row[1]) == "region";
    });
    std::vector<BuildingType> types;
    for (auto row = header; row != sheet.rows.end(); ++row) {
        try {
            for (std::size_t i = 2; row == header && i < row->size() && !trimmed((*row)[i]).empty(); ++i) {
                types.push_back(type_of(std::string(trimmed((*row)[i])), types.empty() ? 1 : types.back().dwellings));
            }
            if (row == header || std::ranges::all_of(*row, [](const auto& cell) { return trimmed(cell).empty(); })) {
                continue;
            }
            if (const BuildingUnit unit = unit_in(*row, *header, types); !units.emplace(unit.id, unit).second) {
                throw InputError("ID", fmt::format("is {}, which another row has too", unit.id));
            }
        } catch (const InputError& error) {
            throw error.within(fmt::format("sheet {}, row {}", in_quotes(sheet.name), row - sheet.rows.begin() + 1));
        }
    }
}

/// The census names no counties, but lists each county's units together. This splits the list into runs of one county
/// each, by Viterbi's algorithm, so that the most names are found in their run's county. A new run costs more than one
/// matching name gains, since many names occur in several counties.
void give_counties(std::vector<UnitName>& units, const std::vector<UnitName>& known) {
    constexpr double cost_of_new_run = 1.5;
    std::map<std::string_view, std::set<const County*>> counties_by_key;
    struct Run {
        double misses = 0;
        std::vector<bool> starts;  ///< for each unit, whether the best path that has it in this county begins a run
    };
    std::map<const County*, Run> runs;
    for (const auto& place : known) {
        counties_by_key[place.key].insert(place.county);
        runs[place.county];
    }
    const auto best = [&] {
        return std::ranges::min_element(runs, {}, [](const auto& run) { return run.second.misses; });
    };
    std::vector<const County*> best_before;
    for (const auto& unit : units) {
        best_before.push_back(best()->first);
        const double anew = best()->second.misses + cost_of_new_run;
        for (auto& [county, run] : runs) {
            run.starts.push_back(anew < run.misses);
            run.misses = std::min(run.misses, anew) + (counties_by_key[unit.key].contains(county) ? 0 : 1);
        }
    }
    const County* county = best()->first;
    for (std::size_t i = units.size(); i-- > 0;) {
        units[i].county = county;
        county = runs.at(county).starts[i] ? best_before[i] : county;
    }
    // A name at the edge of a run may exist in the neighbouring run's county too. If its own county has no place of
    // that name left, and the other has, it is moved there.
    for (std::size_t i = 1; i < units.size(); ++i) {
        const auto surplus = [&](const UnitName& unit) {
            const auto is_same = [&](const UnitName& one) { return one.county == unit.county && one.key == unit.key; };
            return std::ranges::count_if(units, is_same) - std::ranges::count_if(known, is_same);
        };
        for (const auto& [from, to] : {std::pair{i - 1, i}, {i, i - 1}}) {
            UnitName moved = units[from];
            moved.county = units[to].county;
            if (moved.county != units[from].county && surplus(units[from]) > 0 && surplus(moved) < 0) {
                units[from] = moved;
            }
        }
    }
}

/// Of two units of one name in a county, the larger is taken for the town.
void mark_towns(std::vector<UnitName>& units, const std::vector<std::int64_t>& sizes) {
    std::map<std::pair<const County*, std::string_view>, std::int64_t> largest;
    for (std::size_t i = 0; i < units.size(); ++i) {
        std::int64_t& size = largest[{units[i].county, units[i].key}];
        size = std::max(size, sizes[i]);
    }
    for (std::size_t i = 0; i < units.size(); ++i) {
        units[i].is_urban = sizes[i] == largest.at({units[i].county, units[i].key});
    }
}

/// A commune may have been renamed since the census. So if a county has just one unit and one place left unpaired, they
/// are paired, provided that the dwellings fit the population.
void pair_renamed(const std::vector<UnitName>& units, const std::vector<std::int64_t>& dwellings,
                  const std::vector<UnitName>& known, const std::vector<std::int64_t>& people,
                  std::vector<std::optional<std::size_t>>& paired) {
    const std::set<std::optional<std::size_t>> taken(paired.begin(), paired.end());
    std::map<const County*, std::pair<std::vector<std::size_t>, std::vector<std::size_t>>> left;
    for (std::size_t i = 0; i < units.size(); ++i) {
        if (!paired[i]) {
            left[units[i].county].first.push_back(i);
        }
    }
    for (std::size_t i = 0; i < known.size(); ++i) {
        if (!taken.contains(i)) {
            left[known[i].county].second.push_back(i);
        }
    }
    for (const auto& entry : left) {
        const auto& [unit, place] = entry.second;
        if (unit.size() == 1 && place.size() == 1 && people[place[0]] > dwellings[unit[0]] &&
            people[place[0]] < 5 * dwellings[unit[0]]) {
            paired[unit[0]] = place[0];
        }
    }
}

}  // namespace

std::vector<BuildingUnit> read_building_census(std::string_view bytes) {
    if (!is_workbook(bytes)) {
        throw InputError("the file", "is no workbook; give the census of buildings as it was downloaded, as .xlsx");
    }
    std::map<std::int64_t, BuildingUnit> by_id;
    for (const auto& sheet : read_workbook(bytes)) {
        add_units(sheet, by_id);
    }
    if (by_id.empty()) {
        throw InputError("the file", "has no table that starts with the columns ID and REGION");
    }
    if (by_id.size() > max_building_units) {
        throw InputError("the file", fmt::format("has {} units; the limit is {}", by_id.size(), max_building_units));
    }
    std::vector<BuildingUnit> units;
    std::ranges::transform(by_id, std::back_inserter(units), [](auto& entry) { return std::move(entry.second); });
    return units;
}

std::size_t join_buildings(const std::vector<BuildingUnit>& units, std::vector<Place>& places,
                           std::vector<std::string>& notes) {
    std::vector<Place*> at_home;
    std::vector<UnitName> known;
    std::vector<std::int64_t> people;
    for (auto& place : places) {
        if (const County* county = county_of(place)) {
            at_home.push_back(&place);
            known.emplace_back(county, place.name);
            people.push_back(place.population);
            place.buildings.reset();
        }
    }
    if (known.empty()) {
        throw InputError("the list of places", "has none in Romania's counties");
    }
    std::vector<UnitName> names;
    std::vector<std::int64_t> dwellings;
    for (const auto& unit : units) {
        names.emplace_back(nullptr, unit.name);
        dwellings.push_back(std::reduce(unit.stock.dwellings.begin(), unit.stock.dwellings.end()));
    }
    give_counties(names, known);
    mark_towns(names, dwellings);
    mark_towns(known, people);
    auto paired = pair_up(names, known);
    pair_renamed(names, dwellings, known, people, paired);
    std::size_t count = 0;
    for (std::size_t i = 0; i < units.size(); ++i) {
        const std::string label = fmt::format("the buildings of {} ({}, id {})", in_quotes(units[i].name),
                                              names[i].county->code, units[i].id);
        const auto index = paired[i];
        if (!index || dwellings[i] == 0) {
            notes.push_back(fmt::format("NOT JOINED: {} {}", label, index ? "number 0" : "have no place"));
            continue;
        }
        at_home[*index]->buildings = units[i].stock;
        ++count;
        if (known[*index].key != names[i].key) {
            notes.push_back(fmt::format("{} are joined to {}", label, in_quotes(known[*index].name)));
        }
    }
    for (const Place* place : at_home) {
        if (!place->buildings) {
            notes.push_back(fmt::format("NOT JOINED: {} ({}) has no buildings, and takes a typical mix",
                                        in_quotes(place->name), county_of(*place)->code));
        }
    }
    return count;
}

}  // namespace vshake
