#pragma once

// What officers have said of towns and communes, and the one pure function from that to each place's state.

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/time.hpp"
#include "grid/impact/damage_level.hpp"
#include "grid/impact/place_index.hpp"

namespace vshake {

inline constexpr std::array<std::string_view, 6> check_words{"team_sent", "none",  "slight",
                                                             "damage",    "heavy", "withdrawn"};

/// One officer's report on one place.
struct CheckFact {
    PlaceName place;
    std::string word;  ///< one of check_words
    UtcTime time;      ///< when it was made, which may be long before it arrived
    std::string by;
    std::string note;
};

struct CheckState {
    /// A later "team sent" leaves it in place, since sending help does not undo the damage.
    std::optional<DamageLevel> finding;
    bool awaits_team = false;  ///< the last word was that a team is sent

    bool is_checked() const { return finding || awaits_team; }
    /// The last word; empty for a place that is not checked.
    std::string_view name() const;
    /// The intensities that the finding allows.
    IntensitySpan span() const { return finding ? span_of(*finding) : IntensitySpan(); }
    bool operator==(const CheckState&) const = default;
};

/// All that a map knows of a check, and that anyone may read.
struct Check {
    PlaceName place;
    CheckState state;

    bool operator==(const Check&) const = default;
};

struct StandingCheck : Check {
    UtcTime time;
    std::string by;
    std::string note;  ///< the finding's, and on a second line the team's
};

/// Gives each place's state, in the order of counties and names. Words count in the order in which they were made, so
/// the order of arrival does not matter. A place whose check is withdrawn is left out.
std::vector<StandingCheck> standing_checks(std::vector<CheckFact> facts, const PlaceIndex& places);

/// A place from which the public reports heavy damage.
struct ReportedPlace {
    PlaceName place;
    int reports = 0;
};

Json to_json(const ReportedPlace& reported);
Json to_json(const Check& check);
Json to_json(const std::vector<Check>& checks);
/// Null gives none.
std::vector<Check> checks_from_json(const Json& list);

}  // namespace vshake
