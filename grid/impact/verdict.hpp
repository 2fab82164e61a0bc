#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/domain/warning.hpp"
#include "grid/impact/impact.hpp"

namespace vshake {

/// What one county's verdict and alerts rest on.
struct CountyBasis {
    DamageLevel level = DamageLevel::none;
    DamageLevel observed =
        DamageLevel::none;  ///< by the map and the findings; lower than `level` where the origin holds that up
    double intensity = 1;   ///< the highest of its places, and at least the degree of a held or found level
    /// If the origin holds the level up, this is how many degrees the stations are below its prediction. Findings do
    /// not change it, since they say nothing of the places that no team has seen.
    double shortfall = 0;
};

/// What the verdicts and alerts rest on, where that differs from the map as it is shown. The public's answers have no
/// part in it, and no level is below a finding. Until a review, a level is also held up: it is at most one below the
/// level that the origin alone gives.
struct VerdictBasis {
    std::map<std::pair<std::string, std::string>, CountyBasis> counties;  ///< by country and name
    // As in a map's summary, but likewise without the public, and at least the degree of any held or found level.
    double max_intensity = 1;
    int max_degree = 1;

    double shortfall_at(const Place& place) const;
    /// The grave warning that a level is held up, if any is.
    std::optional<Warning> warning() const;
};

struct CheckedMap {
    std::span<const Check> checks;
    const Raster* without_findings = nullptr;  ///< null if it is the same as with them
};

/// `observed` is the map without the public's answers. `of_origin` is the intensity from the origin alone, or null if
/// nothing is to hold a level up.
VerdictBasis verdict_basis(const Lattice& lattice, const Field& observed, const Raster* of_origin,
                           const std::vector<Place>& places, const CheckedMap& checked = {});
/// A quick test. If it is false, no county's level is held up.
bool falls_short_of_origin(const Lattice& lattice, const Raster& observed, const Raster& of_origin,
                           const std::vector<Place>& places);

Json to_json(const VerdictBasis& basis);
/// Null gives a basis with no county, with which verdicts go by the map as it is shown.
VerdictBasis verdict_basis_from_json(const Json& json);

/// The level of damage, and where to look first. It does not say that a map is an exercise, or cancelled.
struct Verdict {
    DamageLevel level = DamageLevel::none;
    Message text;
    std::optional<DamageLevel> observed;    ///< only if the level is held above it, and so is unconfirmed
    std::optional<BilingualText> found_at;  ///< the first place by priority, where a team has found that level
};

/// The level of these places' verdict, without the cost of its words.
DamageLevel worst_level(const std::vector<ShakenPlace>& places, const VerdictBasis& basis);
/// Gives the worst level among these places, and names the head of their priority list, whatever its own level.
Verdict verdict_of(const std::vector<ShakenPlace>& places, const VerdictBasis& basis);

inline constexpr std::size_t places_in_verdict = 3;
/// Gives the first few places by priority. It leaves out those that were found undamaged, and those below IV, where
/// little is felt. Bucharest's first sector stands for the whole city, which is ranked by the harm of all its sectors
/// together.
std::vector<ShakenPlace> head_of_priority_list(const std::vector<ShakenPlace>& places);
/// Calls a sector of Bucharest by the city's name.
BilingualText name_in_verdict(const Place& place);

Json to_json(const Verdict& verdict, const Actions& actions = {});

}  // namespace vshake
