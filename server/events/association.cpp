#include "server/events/association.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/text.hpp"
#include "core/domain/geodesy.hpp"

namespace vshake {
namespace {

using Seconds = std::chrono::duration<double>;

/// Roughly how far an error of one second moves a location.
constexpr double km_per_second = 7;
constexpr double km_per_magnitude = 30;

/// A first magnitude can be far too low, and a first time a little off; both at once mean another earthquake.
constexpr double aftershock_magnitudes = 2;
constexpr double aftershock_seconds = 5;

std::optional<double> misfit_km(const Event& a, const Event& b, const IntakeSettings& settings) {
    const double seconds = std::abs(Seconds(a.time - b.time).count());
    const double km = geodesic_km(a.hypocentre.location, b.hypocentre.location);
    const double magnitudes = a.magnitude && b.magnitude ? std::abs(*a.magnitude - *b.magnitude) : 0;
    const bool is_aftershock = magnitudes > aftershock_magnitudes && seconds > aftershock_seconds;
    if (seconds > settings.same_event_s || km > settings.same_event_km || is_aftershock) {
        return std::nullopt;
    }
    return km + km_per_second * seconds + km_per_magnitude * magnitudes;
}

}  // namespace

std::optional<Match> find_same_earthquake(Store& store, const IntakeSettings& settings, const Event& origin,
                                          const std::set<std::string>& other_listed_ids) {
    const auto window = std::chrono::ceil<std::chrono::milliseconds>(Seconds(settings.same_event_s));
    std::optional<Match> nearest;
    for (const auto& candidate : store.events().actual_between(origin.time - window, origin.time + window)) {
        std::vector<Event> accounts{candidate.event};
        bool is_listed_apart = false;
        for (const auto& solution : store.solutions().of_event(candidate.event.id)) {
            accounts.push_back(solution.origin);
            is_listed_apart =
                is_listed_apart || (!solution.is_withdrawn && other_listed_ids.contains(solution.origin.id));
        }
        for (const auto& account : accounts) {
            if (const auto km = misfit_km(origin, account, settings);
                km && (!nearest || *km < nearest->misfit_km) && !is_listed_apart) {
                nearest = {candidate, *km};
            }
        }
    }
    return nearest;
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
