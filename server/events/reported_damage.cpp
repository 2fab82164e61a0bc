#include "server/events/reported_damage.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "core/base/json.hpp"

namespace vshake {
namespace {

/// Fewer could be one household.
constexpr int least_reports_of_damage = 5;

BookmarkStore reported_damage_of(Store& store, const std::string& event_id) {
    return store.bookmarks("damage reported in " + event_id);
}

void keep_counts(Store& store, const PlaceIndex& places, const std::string& event_id, const std::string& origin,
                 const std::vector<std::pair<Location, int>>& reports) {
    std::map<const Place*, int> counts;
    for (const auto& [location, count] : reports) {
        counts[places.nearest(location)] += count;
    }
    counts.erase(nullptr);
    Json list = Json::array();
    for (const auto& [place, count] : counts) {
        list.push_back(to_json(ReportedPlace{name_of(*place), count}));
    }
    if (const std::string text = to_text(list);
        reported_damage_of(store, event_id).get(origin).value_or("[]") != text) {
        store.transaction([&] {
            reported_damage_of(store, event_id).set(origin, text);
            store.notices().add("checks", to_text({{"event_id", event_id}}));
        });
    }
}

}  // namespace

void keep_damage_reported_on_form(Store& store, const PlaceIndex& places, const std::string& event_id,
                                  const std::vector<Location>& answers) {
    std::vector<std::pair<Location, int>> counted;
    std::ranges::transform(answers, std::back_inserter(counted), [](Location at) { return std::pair(at, 1); });
    keep_counts(store, places, event_id, "form", counted);
}

void count_damage_reported_elsewhere(Store& store, const PlaceIndex& places) {
    BookmarkStore uncounted = store.bookmarks(uncounted_answers_topic);
    for (const auto& entry : uncounted.all()) {
        const std::string& event_id = entry.first;
        std::vector<std::pair<Location, int>> counted;
        for (const auto& report : store.observations().reports_of(event_id, std::string(felt_answer_place) + '\t')) {
            if (report.fault.empty() && level_at(report.intensity) == DamageLevel::heavy) {
                counted.emplace_back(report.location, std::min(report.responses.value_or(1), 1000));
            }
        }
        keep_counts(store, places, event_id, "elsewhere", counted);
        store.transaction([&] {
            // If more answers came meanwhile, the bookmark has a new value. It then stays, and they are counted in the
            // next pass.
            if (uncounted.get(event_id) == entry.second) {
                uncounted.remove(event_id);
            }
        });
    }
}

std::vector<ReportedPlace> unconfirmed_damage(Store& store, const PlaceIndex& places, const std::string& event_id,
                                              const std::string& county_code,
                                              const std::vector<StandingCheck>& checks) {
    std::vector<ReportedPlace> reported;
    for (const auto& origin : reported_damage_of(store, event_id).all()) {
        for (const auto& json : Json::parse(origin.second)) {
            const PlaceName place = places.current(place_name_from_json(json));
            const auto known = std::ranges::find(reported, place, &ReportedPlace::place);
            (known == reported.end() ? reported.emplace_back(ReportedPlace{place}) : *known).reports +=
                json.at("reports").get<int>();
        }
    }
    std::erase_if(reported, [&](const ReportedPlace& one) {
        if (one.reports < least_reports_of_damage || (!county_code.empty() && one.place.county_code != county_code)) {
            return true;
        }
        const auto check = std::ranges::find(checks, one.place, &Check::place);
        return check != checks.end() && check->state.finding;
    });
    std::ranges::stable_sort(reported, std::greater(), &ReportedPlace::reports);
    return reported;
}

}  // namespace vshake
