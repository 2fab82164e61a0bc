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
    /// If this solution came by file or post, and a feed has withdrawn the same id, this is the feed's entry. The copy
    /// then counts as withdrawn too, since its own sender would never withdraw it.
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

/// Groups the solutions into earthquakes. If in doubt it keeps two apart, since a duplicate does less harm than a lost
/// earthquake.
std::vector<Earthquake> associate(const std::vector<Solution>& solutions, const IntakeSettings& settings);

/// Gives the earthquake of solutions that associate() has put together. There must be at least one.
Earthquake earthquake_of(const std::vector<Solution>& solutions, const IntakeSettings& settings);

/// If this is false, associate() joins the two directly only where one names the other's entry.
bool may_be_linked(const Solution& one, const Solution& other, const IntakeSettings& settings);
/// Solutions that are further apart in time are never linked.
std::chrono::milliseconds max_link_interval(const IntakeSettings& settings);

/// True if the two lie within `same_event_s` and `same_event_km`, each multiplied by `factor`.
bool are_near(const Event& one, const Event& other, const IntakeSettings& settings, double factor = 1);
/// True if the two might be one earthquake, but may differ too much to be joined automatically. An operator or their
/// source must then decide.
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
    const StoredEvent* intended =
        nullptr;  ///< the earthquake whose record it was measured on, or that the person chose
};

/// Gives the earthquake that should have shaken the place hardest at that time, or null if none can have caused the
/// shaking. Each is scored on its own, so the caller may leave out one that is known to lose to another.
const StoredEvent* owner(const Shaking& shaking, std::span<const StoredEvent* const> earthquakes,
                         const IntakeSettings& settings);
const StoredEvent* owner(const Shaking& shaking, const std::vector<StoredEvent>& earthquakes,
                         const IntakeSettings& settings);

/// A peak may seem to come this long before its origin, whose time is itself an estimate.
inline constexpr std::chrono::seconds origin_time_tolerance{10};

}  // namespace vshake
