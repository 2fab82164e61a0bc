#pragma once

// The whole rule of what belongs to which earthquake: associate() for solutions, and owner() for shaking. Both are
// pure, so the same facts give the same earthquakes in any order. docs/feeds.md works through an example.

#include <span>
#include <string>
#include <vector>

#include "config/connection_settings.hpp"
#include "server/store/store.hpp"

namespace vshake {

/// A solution within its earthquake.
struct Member : Solution {
    /// It is a file or a post with the id of this entry, which a feed has withdrawn. Nobody else would withdraw it.
    std::string withdrawn_with;
    bool is_newer_than_withdrawal = false;
    bool is_merged_in = false;  ///< an operator has merged its event into this one

    bool stands() const { return !is_withdrawn && withdrawn_with.empty(); }
};

struct Earthquake {
    std::vector<Member> members;  ///< the best first
    Event origin;                 ///< under the best member's id
    Canceller cancelled_by = Canceller::nobody;
    bool qualifies = false;       ///< otherwise it is too small or too far away to be an event
    std::string rupture_problem;  ///< why a rupture that was given is not used
};

/// Groups the solutions into earthquakes. In doubt there are two, since that is better than one lost.
std::vector<Earthquake> associate(const std::vector<Solution>& solutions, const IntakeSettings& settings);

/// Gives the earthquake of solutions that associate() has put together. There must be at least one.
Earthquake earthquake_of(const std::vector<Solution>& solutions, const IntakeSettings& settings);

/// Unless this holds, or one names the other's entry, associate() never weighs the two against each other.
bool may_be_linked(const Solution& one, const Solution& other, const IntakeSettings& settings);
/// Solutions that are further apart in time are never linked.
std::chrono::milliseconds link_reach(const IntakeSettings& settings);

/// True if the two lie within `same_event_s` and `same_event_km`, each multiplied by `factor`.
bool are_near(const Event& one, const Event& other, const IntakeSettings& settings, double factor = 1);
/// Twins might be one earthquake, but are too unlike for anyone but an operator or their source to say so.
bool are_twins(const Event& one, const Event& other, const IntakeSettings& settings);

/// The source of peaks that were measured with no origin.
inline constexpr std::string_view unlocated_source = "live, before the origin";

struct Shaking {
    enum class Kind {
        peak,       ///< a station's, at the time that it was reached
        unlocated,  ///< the same, but only an earthquake whose waves were there can own it
        felt,       ///< a person's, at the time of the answer
    };

    Kind kind = Kind::peak;
    Location location;
    UtcTime time;
    const StoredEvent* meant = nullptr;  ///< the earthquake whose record it was measured on, or that the person chose
};

/// Says whose shaking it was: that of the earthquake that should have shaken the place hardest at that time. Null if
/// none can have. Each earthquake is judged by itself, so one that loses to another can be left out.
const StoredEvent* owner(const Shaking& shaking, std::span<const StoredEvent* const> earthquakes,
                         const IntakeSettings& settings);
const StoredEvent* owner(const Shaking& shaking, const std::vector<StoredEvent>& earthquakes,
                         const IntakeSettings& settings);

/// A peak may seem to come this long before its origin, whose time is itself an estimate.
inline constexpr std::chrono::seconds early_allowance{10};

}  // namespace vshake
