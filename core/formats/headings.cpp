#include "core/formats/headings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/formats/values.hpp"

namespace vshake {
namespace {

/// A better claim to a column takes it from a worse one.
enum class Claim { without_unit, vague, clear };

struct Match {
    Heading heading;
    Claim claim = Claim::clear;
};

struct Spellings {
    Column column;
    std::string_view stems;     ///< simplified, and apart by spaces
    std::string_view suffixes;  ///< what may follow a stem
    Claim claim = Claim::clear;
};

constexpr std::array plain_columns{
    Spellings{Column::station, "station stationcode stationid sta statie statia codstatie", ""},
    Spellings{Column::station, "code cod id", "", Claim::vague},
    Spellings{Column::network, "network networkcode net netid retea", ""},
    Spellings{Column::name, "name stationname nume numestatie denumire", ""},
    Spellings{Column::source, "source sursa", ""},
    Spellings{Column::place, "place locality localitate localitatea", ""},
    Spellings{Column::place, "town city oras location", "", Claim::vague},
    Spellings{Column::lon, "lon long lng longitude longitudine stationlon stationlongitude",
              "e deg dege degrees grade dd wgs84"},
    Spellings{Column::lat, "lat latitude latitudine stationlat stationlatitude", "n deg degn degrees grade dd wgs84"},
    Spellings{Column::time, "time datetime timestamp peaktime", "utc"},
    Spellings{Column::fault, "fault", ""},
    Spellings{Column::flag, "flag", ""},
    Spellings{Column::vs30, "vs30", "ms"},
    Spellings{Column::intensity, "intensity intensitate intensitatea icorr", "msk msk64 ems ems98 mmi"},
    Spellings{Column::intensity, "msk msk64 ems ems98 mmi cdi iraw", "", Claim::vague},
    Spellings{Column::intensity_sigma, "intensity mmi", "sigma stddev"},
    Spellings{Column::intensity_sigma, "stddev", "", Claim::vague},
    Spellings{Column::responses, "responses nresp", ""},
    Spellings{Column::d5_75, "d575", "s"},
    Spellings{Column::d5_95, "d595", "s"},
    Spellings{Column::j_s, "js", ""},
    Spellings{Column::wood_anderson, "woodandersonmm", ""},
};

const std::map<std::string, Match>& plain_matches() {
    static const auto matches = [] {
        std::map<std::string, Match> all;
        for (const auto& spellings : plain_columns) {
            const Match match{{spellings.column}, spellings.claim};
            for (const auto stem : split(spellings.stems, ' ')) {
                all.try_emplace(std::string(stem), match);  // so a bare "intensity" stays with its first row
                for (const auto suffix : split(spellings.suffixes, ' ')) {
                    all.try_emplace(std::string(stem).append(suffix), match);
                }
            }
        }
        return all;
    }();
    return matches;
}

const std::vector<std::pair<std::string_view, Column>>& peak_stems() {
    static const auto stems = [] {
        std::vector<std::pair<std::string_view, Column>> all;
        for (const auto quantity : motion_quantities) {
            for (const auto stem : split(info_of(quantity).spellings, ' ')) {
                all.emplace_back(stem, column_of(quantity));
            }
        }
        return all;
    }();
    return stems;
}

bool describes_a_peak(std::string_view suffix) {
    constexpr std::array<std::string_view, 7> words{"sigma", "std", "flag", "time", "residual", "predicted", "error"};
    return std::ranges::any_of(words, [&](auto word) { return suffix.find(word) != std::string_view::npos; });
}

std::optional<Match> match_of(const std::string& name) {
    const auto simple = simplified(name);
    if (const auto found = plain_matches().find(simple); found != plain_matches().end()) {
        return found->second;
    }
    for (const auto& [stem, column] : peak_stems()) {
        if (simple.starts_with(stem) && !describes_a_peak(simple)) {
            const auto unit = std::string_view(simple).substr(stem.size());
            const auto factor = column == column_of(Quantity::pgv) ? velocity_factor(unit) : acceleration_factor(unit);
            return Match{{column, factor.value_or(0)}, factor ? Claim::clear : Claim::without_unit};
        }
    }
    return std::nullopt;
}

InputError missing_unit(const std::string& name, Column column) {
    const auto stem = info_of(*std::ranges::find(motion_quantities, column, column_of)).name;
    const auto* units = column == column_of(Quantity::pgv) ? "{0}_cm_s, \"{0} (m/s)\" or \"{0} (mm/s)\""
                                                           : "{0}_cm_s2, {0}_g, \"{0} (%g)\" or \"{0} (m/s2)\"";
    return {shortened(name), "has no known unit, and none is guessed; state it in the name, as " +
                                 fmt::format(fmt::runtime(units), stem)};
}

/// A map's own results have lon, lat and intensity too. Read back as reports, they would make it look surer.
void refuse_computed_values(const std::vector<std::string>& names) {
    const auto has = [&](std::string_view name) { return std::ranges::count(names, name) > 0; };
    // Of vshake's products, only the list of stations says what was used.
    if (has("prior") || (has("event_kind") && !has("used"))) {
        throw InputError(has("prior") ? "prior" : "event_kind",
                         "marks values that a map computed; if they were observed, remove this column");
    }
}

}  // namespace

std::vector<std::optional<Heading>> parse_headings(const std::vector<std::string>& names) {
    refuse_computed_values(names);
    std::map<Column, std::pair<std::size_t, Match>> best;
    for (std::size_t i = 0; i < names.size(); ++i) {
        const auto match = match_of(names[i]);
        if (!match) {
            continue;
        }
        const auto [held, is_new] = best.try_emplace(match->heading.column, i, *match);
        auto& [index, earlier] = held->second;
        if (!is_new && match->claim == Claim::clear && earlier.claim == Claim::clear) {
            throw InputError(shortened(names[i]), fmt::format("repeats {}; keep one", in_quotes(names[index])));
        }
        if (match->claim > earlier.claim) {
            held->second = {i, *match};
        }
    }
    std::vector<std::optional<Heading>> headings(names.size());
    for (const auto& [column, claimant] : best) {
        if (claimant.second.claim == Claim::without_unit) {
            throw missing_unit(names[claimant.first], column);
        }
        headings[claimant.first] = claimant.second.heading;
    }
    return headings;
}

bool is_known_heading(const std::string& name) {
    return match_of(name).has_value();
}

}  // namespace vshake
