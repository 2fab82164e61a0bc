#include "server/events/association.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <tuple>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/domain/geodesy.hpp"
#include "core/records/measured_station.hpp"
#include "server/base/backoff.hpp"

namespace vshake {
namespace {

/// Roughly how far an error of one second, or of one magnitude, moves a location.
constexpr double km_per_second = 7;
constexpr double km_per_magnitude = 30;
/// If two solutions differ by more than both of these, they are different earthquakes. One difference alone is not
/// enough, since a first magnitude can be far too low, and a first time a little off.
constexpr double aftershock_magnitudes = 0.5;
constexpr double aftershock_seconds = 5;
/// If one source lists two solutions within all of these limits, it has entered one earthquake twice. No network can
/// resolve two that are so alike.
constexpr double double_entry_seconds = 2;
constexpr double double_entry_km = 50;
constexpr double double_entry_magnitudes = 1;
constexpr double twin_window_factor = 2;
constexpr double twin_magnitudes = 2;
/// Absorbs the floating-point error in a difference of magnitudes, which are given in tenths.
constexpr double magnitude_tolerance = 1e-6;

double seconds_since(UtcTime start, UtcTime time) {
    return std::chrono::duration<double>(time - start).count();
}

struct Gap {
    Gap(const Event& a, const Event& b)
        : seconds(std::abs(seconds_since(a.time, b.time))),
          km(distance(on_sphere(a.hypocentre.location), on_sphere(b.hypocentre.location))),
          magnitudes(a.magnitude && b.magnitude ? std::abs(*a.magnitude - *b.magnitude) - magnitude_tolerance : 0) {}

    double misfit_km() const { return km + km_per_second * seconds + km_per_magnitude * magnitudes; }

    double seconds;
    double km;
    double magnitudes;
};

bool are_alike(const Event& one, const Event& other, const IntakeSettings& settings) {
    const Gap gap(one, other);
    return are_near(one, other, settings) &&
           (gap.magnitudes <= aftershock_magnitudes || gap.seconds <= aftershock_seconds);
}

/// Former ids count too, since what was posted to one belongs with every solution that had it.
bool share_an_id(const Solution& one, const Solution& other) {
    const auto is_others = [&](const std::string& id) {
        return id == other.origin.id || std::ranges::count(other.other_ids, id) > 0;
    };
    return is_others(one.origin.id) || std::ranges::any_of(one.other_ids, is_others);
}

/// True if a direct post came after the other solution, and is cancelled or clearly smaller. The two then stay apart,
/// so that the post cannot cancel an agency's earthquake or lower its magnitude.
bool is_posted_apart(const Solution& posted, const Solution& other) {
    return posted.is_direct() && other.first_arrival < posted.first_arrival &&
           (posted.decision.kind == Decision::Kind::cancelled ||
            other.origin.magnitude >
                posted.origin.magnitude.value_or(INFINITY) + aftershock_magnitudes + magnitude_tolerance);
}

/// True if the two must be different earthquakes, as when one source lists both and has withdrawn neither.
bool are_told_apart(const Solution& one, const Solution& other) {
    if (is_posted_apart(one, other) || is_posted_apart(other, one)) {
        return true;
    }
    if (one.source != other.source || one.is_withdrawn || other.is_withdrawn || one.is_typed_other ||
        other.is_typed_other) {
        return false;
    }
    const Gap gap(one.origin, other.origin);
    return one.is_direct() || gap.seconds > double_entry_seconds || gap.km > double_entry_km ||
           gap.magnitudes > double_entry_magnitudes;
}

/// The solutions, in an order that does not depend on their arrival.
std::vector<Member> members_of(const std::vector<Solution>& solutions, const IntakeSettings& settings) {
    std::vector<Member> members(solutions.size());
    std::ranges::transform(solutions, members.begin(), [](const Solution& solution) { return Member{solution}; });
    std::ranges::sort(
        members, {}, [](const Member& one) { return std::tie(one.origin.time, one.source, one.full_id(), one.entry); });
    std::multimap<std::string_view, const Member*> withdrawals;
    for (const auto& member : members) {
        if (member.is_withdrawn && member.inlet.kind == Inlet::Kind::feed) {
            withdrawals.emplace(member.origin.id, &member);
        }
    }
    for (auto& member : members) {
        const bool may_be_copy = member.inlet.kind != Inlet::Kind::feed && !member.is_direct();
        for (auto [one, end] = withdrawals.equal_range(member.origin.id); one != end && may_be_copy; ++one) {
            if (std::chrono::abs(one->second->origin.time - member.origin.time) <= max_link_interval(settings)) {
                member.withdrawn_with = one->second->entry;
                member.is_newer_than_withdrawal = member.arrival > one->second->arrival;
            }
        }
    }
    return members;
}

/// From the highest rank to the lowest. Only a group's members of the highest rank decide what else joins it.
enum class SolutionRank { valid, typed_other, withdrawn };

SolutionRank rank_of_solution(const Member& member) {
    if (member.stands()) {
        return member.is_typed_other ? SolutionRank::typed_other : SolutionRank::valid;
    }
    return member.decision.kind == Decision::Kind::confirmed ? SolutionRank::valid : SolutionRank::withdrawn;
}

/// A decision covers the solutions that the operator saw, and those that came later and are like them.
bool is_covered(const Member& member, const Decision& decision, const IntakeSettings& settings) {
    return member.decision.kind == decision.kind || (member.first_arrival > decision.arrival && !member.is_direct() &&
                                                     are_alike(member.origin, decision.event, settings));
}

/// Sets of solutions that grow by joining.
class Groups {
public:
    Groups(std::vector<Member> members, const IntakeSettings& settings)
        : members_(std::move(members)), settings_(settings), group_of_(members_.size()) {
        std::iota(group_of_.begin(), group_of_.end(), 0);
        for (std::size_t i = 0; i < members_.size(); ++i) {
            by_entry_[members_[i].entry] = i;
            ranks_.push_back(rank_of_solution(members_[i]));
            groups_.push_back({i});
        }
        for (const auto& member : members_) {
            if (member.is_direct() && by_entry_.contains(member.same_as)) {
                ranks_[by_entry_.at(member.same_as)] = SolutionRank::valid;  // a posted correction confirms its target
            }
        }
    }

    /// Joins the best-fitting pairs first, so that each solution of a doublet finds its own earthquake.
    void join_alike() {
        std::vector<std::tuple<SolutionRank, SolutionRank, bool, double, std::size_t, std::size_t>> links;
        for (std::size_t i = 0; i < members_.size(); ++i) {
            const Member& one = members_[i];
            for (auto j = i + 1;
                 j < members_.size() && members_[j].origin.time - one.origin.time <= max_link_interval(settings_);
                 ++j) {
                if (const Member& other = members_[j];
                    !is_withdrawn_with_feed(i) && !is_withdrawn_with_feed(j) && may_be_linked(one, other, settings_)) {
                    const auto [higher, lower] = std::minmax(ranks_[i], ranks_[j]);
                    links.emplace_back(lower, higher, !share_an_id(one, other),
                                       Gap(one.origin, other.origin).misfit_km(), i, j);
                }
            }
        }
        std::ranges::sort(links);
        for (const auto& [lower, higher, has_other_id, misfit_km, i, j] : links) {
            if (group_of_[i] == group_of_[j]) {
                continue;
            }
            const auto ones = core_of(i);
            const auto others = core_of(j);
            if (std::ranges::count(ones, i) > 0 && std::ranges::count(others, j) > 0 &&
                (lower != higher || may_be_one(ones, others, has_other_id))) {
                join(i, j);
            }
        }
    }

    /// Joins what was sent under another solution's id to that solution, and then the events that operators have
    /// merged.
    void join_named() {
        for (std::size_t i = 0; i < members_.size(); ++i) {
            if (const auto named =
                    by_entry_.find(is_withdrawn_with_feed(i) ? members_[i].withdrawn_with : members_[i].same_as);
                named != by_entry_.end()) {
                join(i, named->second);
            }
        }
        std::vector<std::pair<std::size_t, std::size_t>> merges;
        for (std::size_t i = 0; i < members_.size(); ++i) {
            const Decision& decision = members_[i].decision;
            const auto target = by_entry_.find(decision.into);
            // If a revision has moved either solution far from where the operator saw it, the merge no longer applies.
            // Otherwise it could hide a different earthquake.
            const auto keeps_merge = [&](std::size_t j) {
                return !members_[j].stands() || is_covered(members_[j], decision, settings_);
            };
            if (target != by_entry_.end() && ranks_[core_of(i).front()] == ranks_[i] &&
                are_near(members_[i].origin, decision.event, settings_, twin_window_factor) &&
                are_near(members_[target->second].origin, decision.into_origin, settings_, twin_window_factor) &&
                std::ranges::all_of(groups_[group_of_[i]], keeps_merge)) {
                merges.emplace_back(i, target->second);
            }
        }
        for (const auto& [i, j] : merges) {
            join(i, j);
        }
    }

    std::vector<std::vector<Member>> take() {
        std::map<std::size_t, std::vector<Member>> by_group;
        for (std::size_t i = 0; i < members_.size(); ++i) {
            by_group[group_of_[i]].push_back(std::move(members_[i]));
        }
        std::vector<std::vector<Member>> groups;
        std::ranges::transform(by_group, std::back_inserter(groups), [](auto& one) { return std::move(one.second); });
        return groups;
    }

private:
    bool is_withdrawn_with_feed(std::size_t i) const {
        return !members_[i].withdrawn_with.empty() && ranks_[i] == SolutionRank::withdrawn;
    }

    /// The members of the highest standing in the group of this one.
    std::vector<std::size_t> core_of(std::size_t member) const {
        auto core = groups_[group_of_[member]];
        const auto rank = [this](std::size_t i) { return ranks_[i]; };
        const SolutionRank highest = rank(std::ranges::min(core, {}, rank));
        std::erase_if(core, [&](std::size_t i) { return rank(i) != highest; });
        return core;
    }

    /// Groups are compared by their means, so that a chain of near solutions cannot join two earthquakes.
    bool may_be_one(const std::vector<std::size_t>& ones, const std::vector<std::size_t>& others,
                    bool has_other_id) const {
        for (const auto i : ones) {
            if (std::ranges::any_of(others, [&](std::size_t j) { return are_told_apart(members_[i], members_[j]); })) {
                return false;
            }
        }
        return !has_other_id || are_alike(mean_of(ones), mean_of(others), settings_);
    }

    Event mean_of(const std::vector<std::size_t>& group) const {
        Event mean{.time = members_[group.front()].origin.time};
        int count = 0;
        int magnitude_count = 0;
        for (const auto i : group) {
            const Event& origin = members_[i].origin;
            Location& epicentre = mean.hypocentre.location;
            mean.time += (origin.time - mean.time) / ++count;
            epicentre.lon += (origin.hypocentre.location.lon - epicentre.lon) / count;
            epicentre.lat += (origin.hypocentre.location.lat - epicentre.lat) / count;
            if (const double so_far = mean.magnitude.value_or(0); origin.magnitude) {
                mean.magnitude = so_far + (*origin.magnitude - so_far) / ++magnitude_count;
            }
        }
        return mean;
    }

    void join(std::size_t one, std::size_t other) {
        const std::size_t kept = std::min(group_of_[one], group_of_[other]);
        const std::size_t ended = std::max(group_of_[one], group_of_[other]);
        for (const auto i : kept == ended ? std::vector<std::size_t>() : std::exchange(groups_[ended], {})) {
            groups_[group_of_[i] = kept].push_back(i);
        }
    }

    std::vector<Member> members_;
    const IntakeSettings& settings_;
    std::vector<SolutionRank> ranks_;
    std::map<std::string, std::size_t> by_entry_;
    std::vector<std::size_t> group_of_;
    std::vector<std::vector<std::size_t>> groups_;
};

void put_best_first(std::vector<Member>& members, const IntakeSettings& settings) {
    const auto priority_of = [&](const Solution& one) {
        const auto names_it = [&](const std::string& name) {
            return lower_case(name) == lower_case(one.source) || lower_case(name) == lower_case(one.agency);
        };
        return std::ranges::find_if(settings.priority, names_it) - settings.priority.begin();
    };
    auto best_priority = std::ssize(settings.priority);
    for (const auto& member : members) {
        best_priority =
            member.stands() && !member.is_direct() ? std::min(best_priority, priority_of(member)) : best_priority;
    }
    // A direct post overrides the agencies until the source with the best priority sends a later change.
    std::int64_t latest_news = 0;
    for (const auto& member : members) {
        if (!member.is_direct() && priority_of(member) <= best_priority) {
            latest_news = std::max(latest_news, member.arrival);
        }
    }
    std::ranges::stable_sort(members, std::greater(), [&](const Member& one) {
        // After an operator's merge, the surviving event's origin wins among equals, until the merged solution is
        // revised.
        const bool yields = one.is_merged_in && one.is_as_decided(Decision::Kind::merged);
        const bool overrides = one.is_direct() && one.arrival > latest_news && !yields;
        const auto priority = one.is_direct() ? std::ssize(settings.priority) + 1 : priority_of(one);
        // If all are withdrawn, the one that was withdrawn last comes first.
        return std::tuple(one.stands(), -static_cast<int>(rank_of_solution(one)),
                          !one.is_as_decided(Decision::Kind::cancelled), overrides, one.stands() ? -priority : 0,
                          !yields, one.stands() ? one.updated.value_or(one.received) : UtcTime(), one.arrival,
                          one.origin.magnitude);
    });
}

Canceller canceller_of(const std::vector<Member>& members, const IntakeSettings& settings) {
    for (const auto& cancelled : members) {
        const Decision& decision = cancelled.decision;
        // An operator's cancellation is undone by a later review, or by a new entry that has ever given a clearly
        // larger magnitude.
        const auto stays_cancelled = [&](const Member& one) {
            if (one.decision.kind == Decision::Kind::confirmed && one.decision.arrival > decision.arrival) {
                return false;
            }
            const double excess = one.largest_magnitude - decision.event.magnitude.value_or(0);
            return !one.stands() || one.is_merged_in ||
                   (is_covered(one, decision, settings) &&
                    (one.decision.kind == decision.kind || excess < aftershock_magnitudes - magnitude_tolerance));
        };
        if (decision.kind == Decision::Kind::cancelled && std::ranges::all_of(members, stays_cancelled)) {
            return Canceller::human;
        }
    }
    return rank_of_solution(members.front()) == SolutionRank::withdrawn ? Canceller::source : Canceller::nobody;
}

/// Takes the latest rupture that fits the hypocentre, from the best solution or from those that were attached
/// separately. If none fits, it tries the ruptures of the other solutions.
void choose_rupture(Earthquake& quake) {
    const Member& best = quake.members.front();
    std::multimap<std::int64_t, std::optional<Rupture>, std::greater<>> ruptures;
    for (const auto& member : quake.members) {
        if (&member == &best || (member.stands() && !best.is_direct())) {
            ruptures.emplace(&member == &best ? member.arrival : 0, member.origin.rupture);
        }
        if (member.attached_rupture) {
            ruptures.emplace(member.attached_rupture->arrival, member.attached_rupture->event.rupture);
        }
    }
    for (const auto& [arrival, rupture] : ruptures) {
        try {
            if (rupture) {
                validate(*rupture, quake.origin.hypocentre);
                quake.origin.rupture = rupture;
                return;
            }
        } catch (const InputError& error) {
            quake.rupture_problem = error.what();
        }
    }
}

Earthquake earthquake_from(std::vector<Member> members, const IntakeSettings& settings) {
    for (auto& member : members) {
        member.is_merged_in = member.decision.kind == Decision::Kind::merged &&
                              std::ranges::count(members, member.decision.into, &Member::entry) > 0;
    }
    put_best_first(members, settings);
    Earthquake quake{members, members.front().origin, canceller_of(members, settings),
                     std::ranges::any_of(members, &Member::qualifies)};
    for (const auto& member : members) {
        if (!quake.origin.magnitude && member.origin.magnitude && member.stands() == members.front().stands()) {
            quake.origin.magnitude = member.origin.magnitude;
            quake.origin.magnitude_type = member.origin.magnitude_type;
        }
    }
    choose_rupture(quake);
    return quake;
}

/// How hard the earthquake should have shaken the place at that time, counted in magnitudes. It is minus infinity if
/// the shaking cannot have been this earthquake's.
double strength_of(const StoredEvent& stored, const Shaking& shaking, const IntakeSettings& settings) {
    const Event& event = stored.event;
    const bool is_intended = shaking.intended != nullptr && shaking.intended->event.id == event.id;
    const bool is_felt = shaking.kind == Shaking::Kind::felt;
    const double age_s = seconds_since(event.time, shaking.time);
    // An answer that names no earthquake is about one that has just happened, which vshake may not know yet.
    const double latest_s = is_felt ? (is_intended ? 24 * 3600 : 35 * 60) : settings.peak_window_s;
    const double earliest_s = (is_felt ? -2.0 : -1.0) * origin_time_tolerance.count();
    if ((age_s < earliest_s || age_s > latest_s) && (is_felt || !is_intended)) {
        return -INFINITY;
    }
    // Shebalin's rough equation: intensity grows by 1.5 with each magnitude, and falls by 3.5 with each tenfold
    // distance. A cancelled event gets only what no other can explain, and keeps that in case it is restored.
    const double km = std::hypot(distance(on_sphere(event.hypocentre.location), on_sphere(shaking.location)),
                                 event.hypocentre.depth_km, 5);
    const double strength =
        event.magnitude.value_or(6) - 3.5 / 1.5 * std::log10(km) - (stored.status == MapStatus::cancelled ? 1e6 : 0);
    if (is_felt) {
        // After a weaker aftershock people still report the main shock, so an earthquake's score falls only slowly with
        // its age.
        return is_intended ? INFINITY : strength - std::abs(age_s) / (age_s < 0 ? 20 : 1200);
    }
    const Arrivals arrivals = arrivals_at(shaking.location, event, {});
    const auto seconds_until = [&](UtcTime time) { return std::max(0.0, seconds_since(shaking.time, time)); };
    const double coda_s = event.magnitude.value_or(7) >= 6 ? 120 : 10;
    if (shaking.kind == Shaking::Kind::unlocated && (shaking.time < arrivals.earliest_p - origin_time_tolerance ||
                                                     shaking.time > seconds_after(arrivals.earliest_end, coda_s))) {
        return -INFINITY;
    }
    // Shaking is weak before the S wave, and next to none before the P wave. After the S wave, the score falls by one
    // magnitude every `shaking_duration_s`. The earthquake that a record was cut for gets one magnitude more, so it
    // keeps the record unless another is clearly stronger.
    const double shaking_duration_s = 10 + seconds_since(arrivals.latest_s, arrivals.earliest_end);
    return strength + (is_intended ? 1 : 0) - seconds_until(arrivals.earliest_s) / 10 -
           seconds_until(arrivals.earliest_p) / 2 -
           std::max(0.0, seconds_since(arrivals.latest_s, shaking.time)) / shaking_duration_s;
}

}  // namespace

std::chrono::milliseconds max_link_interval(const IntakeSettings& settings) {
    return from_seconds(2 * twin_window_factor * settings.same_event_s);
}

bool are_near(const Event& one, const Event& other, const IntakeSettings& settings, double factor) {
    return std::abs(seconds_since(one.time, other.time)) <= factor * settings.same_event_s &&
           Gap(one, other).km <= factor * settings.same_event_km;
}

bool are_twins(const Event& one, const Event& other, const IntakeSettings& settings) {
    return are_near(one, other, settings, twin_window_factor) && Gap(one, other).magnitudes <= twin_magnitudes;
}

bool may_be_linked(const Solution& one, const Solution& other, const IntakeSettings& settings) {
    const auto is_linkable = [](const Solution& it) {
        return it.origin.kind == EventKind::actual && it.same_as.empty();
    };
    if (!is_linkable(one) || !is_linkable(other) ||
        std::chrono::abs(one.origin.time - other.origin.time) > max_link_interval(settings)) {
        return false;
    }
    // A withdrawn solution is linked to a standing one more readily. Sources often withdraw a poor solution of a real
    // earthquake, and subscribers must not then be told that the earthquake was false.
    return share_an_id(one, other) || (are_alike(one.origin, other.origin, settings) && !are_told_apart(one, other)) ||
           (one.is_withdrawn != other.is_withdrawn && are_near(one.origin, other.origin, settings) &&
            are_twins(one.origin, other.origin, settings));
}

std::vector<Earthquake> associate(const std::vector<Solution>& solutions, const IntakeSettings& settings) {
    Groups groups(members_of(solutions, settings), settings);
    groups.join_alike();
    groups.join_named();
    std::vector<Earthquake> earthquakes;
    for (auto& members : groups.take()) {
        earthquakes.push_back(earthquake_from(std::move(members), settings));
    }
    return earthquakes;
}

Earthquake earthquake_of(const std::vector<Solution>& solutions, const IntakeSettings& settings) {
    return earthquake_from(members_of(solutions, settings), settings);
}

const StoredEvent* owner(const Shaking& shaking, std::span<const StoredEvent* const> earthquakes,
                         const IntakeSettings& settings) {
    const StoredEvent* strongest = shaking.intended;
    double most = strongest == nullptr ? -INFINITY : strength_of(*strongest, shaking, settings);
    for (const StoredEvent* one : earthquakes) {
        const double strength = strength_of(*one, shaking, settings);
        if (strength > most || (strength == most && std::isfinite(most) && one->event.id < strongest->event.id)) {
            strongest = one;
            most = strength;
        }
    }
    return most > -INFINITY ? strongest : nullptr;
}

const StoredEvent* owner(const Shaking& shaking, const std::vector<StoredEvent>& earthquakes,
                         const IntakeSettings& settings) {
    std::vector<const StoredEvent*> pointers(earthquakes.size());
    std::iota(pointers.begin(), pointers.end(), earthquakes.data());
    return owner(shaking, pointers, settings);
}

}  // namespace vshake
