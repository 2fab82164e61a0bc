#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/base/json_fwd.hpp"
#include "core/base/language.hpp"
#include "core/domain/event.hpp"
#include "grid/impact/verdict.hpp"

namespace vshake {

/// A facility that has probably passed its threshold.
struct ShakenFacility {
    std::string id;
    std::string name;
    std::string type;
    double probability = 0;
};

/// What is true of one earthquake, as far as it concerns one subscriber. The public's answers have no part in it.
struct Situation {
    Event event;
    MapStatus status = MapStatus::automatic;
    bool is_cancelled = false;
    bool is_unmapped = false;  ///< its present inputs have got no map; the other fields are of the last map
    bool has_failed = false;   ///< it is unmapped only because building failed; this is not stored
    bool is_growing = false;   ///< stations are still recording
    bool has_observations = false;
    bool has_findings = false;  ///< teams have reported, anywhere

    std::vector<std::string> counties;  ///< the codes of those that the fields below cover; empty for the whole map
    DamageLevel level = DamageLevel::none;
    std::optional<DamageLevel> observed_level;  ///< only if the level is unconfirmed
    double intensity = 1;                       ///< the highest
    int degree = 1;
    std::optional<DamageLevel> level_in_romania;  ///< only if `level` is reached abroad alone
    bool is_found = false;                        ///< a team has confirmed the level, at `first_places`
    std::vector<BilingualText> first_places;

    /// The counties whose own levels matter too: each of several that the subscriber names, or else the country's first
    /// by priority.
    std::vector<std::string> followed_counties;
    std::map<std::string, DamageLevel> county_levels;  ///< its JSON keeps only those of the followed counties
    std::vector<ShakenFacility> facilities;            ///< any that are new first, and then the likeliest
};

/// Estimates a level from an intensity, for data from earlier releases, which stored no county's level. Degree V counts
/// as slight damage, since its likely range may have reached VII, and a false all-clear is the worse error.
DamageLevel presumed_level(double intensity);

Json to_json(const Situation& situation);
/// Also reads what earlier releases stored of a subscriber's last message, which has no id and no time.
Situation situation_from_json(const Json& json);

}  // namespace vshake
