#include "server/events/association.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <functional>

#include "core/base/text.hpp"
#include "core/domain/geodesy.hpp"
#include "core/formats/origins.hpp"
#include "server/base/backoff.hpp"

namespace vshake {
namespace {

/// Roughly how far an error of one second moves a location.
constexpr double km_per_second = 7;
constexpr double km_per_magnitude = 30;
/// A first magnitude can be far too low, and a first time a little off; both at once mean another earthquake.
constexpr double aftershock_magnitudes = 0.5;
constexpr double aftershock_seconds = 5;
/// A source that gives a new id means a new earthquake, unless the origin is as good as the same.
constexpr double renamed_seconds = 2;
constexpr double renamed_magnitudes = 1;

double seconds_between(const Event& a, const Event& b) {
    return std::abs(std::chrono::duration<double>(a.time - b.time).count());
}

double magnitudes_between(const Event& a, const Event& b) {
    return a.magnitude && b.magnitude ? std::abs(*a.magnitude - *b.magnitude) : 0;
}

/// Infinite if the two cannot be one earthquake.
double misfit_km(const Event& a, const Event& b, const IntakeSettings& settings) {
    const double seconds = seconds_between(a, b);
    const double km = geodesic_km(a.hypocentre.location, b.hypocentre.location);
    const double magnitudes = magnitudes_between(a, b);
    const bool is_aftershock = magnitudes > aftershock_magnitudes && seconds > aftershock_seconds;
    if (seconds > settings.same_event_s || km > settings.same_event_km || is_aftershock) {
        return INFINITY;
    }
    return km + km_per_second * seconds + km_per_magnitude * magnitudes;
}

bool is_renamed(const Solution& arrived, const Solution& held, const IntakeSettings& settings,
                const std::set<std::string>& listed_ids) {
    return !listed_ids.contains(held.full_id()) && seconds_between(arrived.origin, held.origin) <= renamed_seconds &&
           magnitudes_between(arrived.origin, held.origin) <= renamed_magnitudes &&
           std::isfinite(misfit_km(arrived.origin, held.origin, settings));
}

/// An event with its standing solutions. All are compared with one of them, the anchor, so that a chain of near
/// solutions cannot join two earthquakes.
struct Household {
    Household(Store& store, StoredEvent event)
        : stored(std::move(event)), standing(store.solutions().of_event(stored.event.id)) {
        std::erase_if(standing, [](const Solution& solution) { return solution.is_withdrawn; });
        std::stable_partition(standing.begin(), standing.end(), std::mem_fn(&Solution::is_founder));
    }

    const Event& anchor() const { return standing.empty() ? stored.event : standing.front().origin; }

    const Solution* from(const std::string& source) const {
        const auto found = std::ranges::find(standing, source, &Solution::source);
        return found == standing.end() ? nullptr : &*found;
    }

    /// The anchor stays, and so does a solution that shares its id with the event or with another.
    bool may_leave(const Solution& solution) const {
        return &solution != standing.data() && solution.origin.id != stored.event.id &&
               std::ranges::count(standing, solution.origin.id,
                                  [](const Solution& other) { return other.origin.id; }) == 1;
    }

    StoredEvent stored;
    std::vector<Solution> standing;
};

std::vector<Household> households_around(Store& store, UtcTime time, std::chrono::milliseconds reach) {
    std::vector<Household> households;
    for (auto& stored : store.events().actual_between(time - reach, time + reach)) {
        households.emplace_back(store, std::move(stored));
    }
    return households;
}

std::optional<Match> home_by_place(const std::vector<Household>& households, const IntakeSettings& settings,
                                   const Solution& solution, const std::set<std::string>& listed_ids) {
    std::optional<Match> nearest;
    for (const auto& household : households) {
        Match match{household.stored, misfit_km(solution.origin, household.anchor(), settings)};
        if (const Solution* held = household.from(solution.source);
            held != nullptr && !is_renamed(solution, *held, settings, listed_ids)) {
            if (!household.may_leave(*held) ||
                misfit_km(held->origin, household.anchor(), settings) <= match.misfit_km) {
                continue;
            }
            match.displaced = *held;
        }
        if (match.misfit_km < (nearest ? nearest->misfit_km : INFINITY)) {
            nearest = std::move(match);
        }
    }
    return nearest;
}

}  // namespace

bool is_same_entry(const Solution& one, const Solution& other) {
    const bool has_both_ids = !one.source_id.empty() && !other.source_id.empty();
    return one.source == other.source && one.origin.kind == other.origin.kind &&
           (has_both_ids ? one.source_id == other.source_id : one.origin.id == other.origin.id) &&
           std::chrono::abs(one.origin.time - other.origin.time) <= max_revision_shift;
}

std::optional<Solution> solution_from(Store& store, const std::string& event_id, const std::string& source) {
    const auto solutions = store.solutions().of_event(event_id);
    const auto found = std::ranges::find(solutions, source, &Solution::source);
    return found == solutions.end() ? std::nullopt : std::optional(*found);
}

std::optional<Match> find_home(Store& store, const IntakeSettings& settings, const Solution& solution,
                               const std::vector<std::string>& other_ids, const std::set<std::string>& listed_ids) {
    const Event& origin = solution.origin;
    for (const auto& id : store.solutions().events_with(solution.source, origin.time - max_revision_shift,
                                                        origin.time + max_revision_shift)) {
        if (is_same_entry(solution_from(store, id, solution.source).value(), solution)) {
            return Match{store.events().find(id).value()};
        }
    }
    auto ids = other_ids;
    ids.insert(ids.begin(), origin.id);
    for (const auto& id : ids) {
        auto stored = store.events().find(id);
        if (!stored || stored->event.kind != origin.kind) {
            continue;
        }
        const Household household(store, std::move(*stored));
        const Solution* held = household.from(solution.source);
        const bool source_agrees = held == nullptr || std::ranges::count(other_ids, held->origin.id) > 0 ||
                                   is_renamed(solution, *held, settings, listed_ids);
        if (origin.kind != EventKind::actual ||
            (source_agrees && std::chrono::abs(household.anchor().time - origin.time) <= max_revision_shift)) {
            return Match{household.stored};
        }
    }
    if (origin.kind != EventKind::actual) {
        return std::nullopt;
    }
    return home_by_place(households_around(store, origin.time, from_seconds(settings.same_event_s)), settings, solution,
                         listed_ids);
}

std::optional<Match> find_same_earthquake(Store& store, const IntakeSettings& settings, const Event& origin,
                                          bool counts_cancelled, const std::string& except_id) {
    auto households = households_around(store, origin.time, from_seconds(settings.same_event_s));
    std::erase_if(households, [&](const Household& one) {
        return one.stored.event.id == except_id || (!counts_cancelled && one.stored.status == MapStatus::cancelled);
    });
    return home_by_place(households, settings, {origin}, {});
}

std::optional<Stray> find_stray(Store& store, const IntakeSettings& settings, UtcTime around) {
    const auto households = households_around(store, around, from_seconds(3 * settings.same_event_s));
    for (const auto& household : households) {
        for (const auto& solution : household.standing) {
            if (!household.may_leave(solution)) {
                continue;
            }
            const double here_km = misfit_km(solution.origin, household.anchor(), settings);
            const auto fits_better = [&](const Household& other) {
                return other.from(solution.source) == nullptr &&
                       misfit_km(solution.origin, other.anchor(), settings) < here_km;
            };
            if (std::isinf(here_km) || std::ranges::any_of(households, fits_better)) {
                return Stray{household.stored.event.id, solution};
            }
        }
    }
    return std::nullopt;
}

const Solution* preferred_solution(const std::vector<Solution>& solutions, const std::vector<std::string>& priority) {
    const auto standing = [&](const Solution& solution) {
        const auto rank = std::ranges::find_if(priority, [&](const std::string& name) {
            return lower_case(name) == lower_case(solution.source) || lower_case(name) == lower_case(solution.agency);
        });
        return std::pair(priority.end() - rank, solution.updated.value_or(solution.received));
    };
    const Solution* best = nullptr;
    for (const auto& solution : solutions) {
        if (!solution.is_withdrawn && (best == nullptr || standing(solution) >= standing(*best))) {
            best = &solution;
        }
    }
    return best;
}

}  // namespace vshake
