#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/domain/warning.hpp"
#include "grid/impact/impact.hpp"

namespace vshake {

enum class DamageLevel { none, slight, damage, heavy };

/// What one county's verdict and alerts rest on.
struct CountyBasis {
    DamageLevel level = DamageLevel::none;
    DamageLevel observed = DamageLevel::none;  ///< by the map; lower than `level` where the origin holds that up
    double intensity = 1;                      ///< the highest of its places, and at least the degree of a held level
};

/// What the verdicts and alerts rest on, where that is not the map as it is shown. The public's answers have no part in
/// it, and until a review no level is more than one below that of the origin alone.
struct VerdictBasis {
    std::map<std::pair<std::string, std::string>, CountyBasis> counties;  ///< by country and name
    // As in a map's summary, but likewise without the public, and at least the degree of any held level.
    double max_intensity = 1;
    int max_degree = 1;

    /// The grave warning that a level is held up, if any is.
    std::optional<Warning> warning() const;
};

/// `observed` is the map without the public's answers. `of_origin` is the intensity from the origin alone, or null if
/// nothing is to hold a level up.
VerdictBasis verdict_basis(const Lattice& lattice, const Field& observed, const Raster* of_origin,
                           const std::vector<Place>& places);
/// A quick test. If it is false, no county's level is held up.
bool falls_short_of_origin(const Lattice& lattice, const Raster& observed, const Raster& of_origin,
                           const std::vector<Place>& places);

Json to_json(const VerdictBasis& basis);
/// Null gives a basis with no county, with which verdicts go by the map as it is shown.
VerdictBasis verdict_basis_from_json(const Json& json);

/// Whether to act, in one sentence. It does not say that a map is an exercise, or cancelled.
struct Verdict {
    DamageLevel level = DamageLevel::none;
    Message text;
    std::optional<DamageLevel> observed;  ///< only if the level is held above it, and so is unconfirmed
};

/// Names the first counties that reach the worst level; if there is only one, its first places.
Verdict verdict_of(const Impact& impact, const VerdictBasis& basis);
/// Names the first of these places that reach the worst level.
Verdict verdict_of(const std::vector<ShakenPlace>& places, const VerdictBasis& basis);

Json to_json(const Verdict& verdict);

/// Outside Romania, with the country: "Cahul (MD)".
std::string name_abroad(const std::string& name, const std::string& country);

}  // namespace vshake
