#include "grid/impact/unit_names.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "core/base/text.hpp"
#include "core/formats/values.hpp"

namespace vshake {
namespace {

constexpr std::size_t max_spelling_edits = 3;

/// Levenshtein's distance.
std::size_t edits_between(const std::string& a, const std::string& b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 0; i < a.size(); ++i) {
        std::size_t diagonal = std::exchange(row[0], i + 1);
        for (std::size_t j = 0; j < b.size(); ++j) {
            diagonal =
                std::exchange(row[j + 1], std::min({row[j] + 1, row[j + 1] + 1, diagonal + (a[i] == b[j] ? 0 : 1)}));
        }
    }
    return row.back();
}

}  // namespace

UnitName::UnitName(const County* its_county, std::string_view written) : county(its_county), name(trimmed(written)) {
    const auto space = name.find(' ');
    const std::string first = simplified(name.substr(0, space));
    is_urban = first == "municipiul" || first == "oras" || first == "orasul";
    if (space != std::string::npos && (is_urban || first == "comuna")) {
        name = std::string(trimmed(name.substr(space)));
    }
    key = simplified(name);
    if (const auto number = key.find_first_of("0123456789");
        number != std::string::npos && key.find("sector") < number) {
        key = "sector" + key.substr(number);
    }
}

std::vector<std::optional<std::size_t>> pair_up(const std::vector<UnitName>& units,
                                                const std::vector<UnitName>& candidates) {
    std::vector<std::optional<std::size_t>> paired(units.size());
    std::map<const County*, std::vector<std::size_t>> unpaired;
    for (std::size_t i = 0; i < candidates.size(); ++i) {
        unpaired[candidates[i].county].push_back(i);
    }
    for (std::size_t round = 0; round <= max_spelling_edits + 2; ++round) {
        for (std::size_t i = 0; i < units.size(); ++i) {
            const auto fits = [&, &key = units[i].key](std::size_t index) {
                const UnitName& other = candidates[index];
                if (round == 0) {
                    return other.key == key && other.is_urban == units[i].is_urban;
                }
                return round <= max_spelling_edits + 1
                           ? edits_between(other.key, key) < std::min(round, 1 + key.size() / 3)
                           : other.key.starts_with(key) || key.starts_with(other.key);
            };
            auto& left = unpaired[units[i].county];
            if (!paired[i] && std::ranges::count_if(left, fits) == 1) {
                const auto found = std::ranges::find_if(left, fits);
                paired[i] = *found;
                left.erase(found);
            }
        }
    }
    return paired;
}

}  // namespace vshake
