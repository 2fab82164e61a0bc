#include "server/news/tell.hpp"

#include <array>
#include <cmath>
#include <set>
#include <string_view>
#include <tuple>
#include <utility>

#include "core/base/json.hpp"
#include "core/domain/aftershocks.hpp"

namespace vshake {
namespace {

constexpr std::array<std::string_view, 4> news_kind_names{"earthquake", "aftershock", "update", "cancelled"};
constexpr std::array<std::string_view, 15> change_names{
    "restored",    "separated",  "merged",    "kind",      "mapping",  "level",        "confirmation", "county_level",
    "first_place", "facilities", "intensity", "magnitude", "location", "observations", "status"};

/// Says how soon a change is sent while the map is still growing. Once the map has settled, every change is sent at
/// once.
enum class Urgency { once_settled, once_it_lasts, at_once };

using Changes = std::vector<std::pair<Change, Urgency>>;

Urgency urgency_of(bool is_rise) {
    return is_rise ? Urgency::at_once : Urgency::once_it_lasts;
}

bool wants_first_message(const SubscriberSettings& subscriber, const Situation& now) {
    const bool wants_kind =
        now.event.kind == EventKind::actual || (now.event.kind == EventKind::exercise && subscriber.exercises);
    // An unsure map can give a level above its best estimate, and silence would then pass for an all-clear.
    const double intensity = std::max(now.intensity, span_of(now.level).least);
    return wants_kind && !now.is_cancelled && (intensity >= subscriber.min_intensity || !now.facilities.empty());
}

std::vector<std::pair<std::string, DamageLevel>> changed_county_levels(const Situation& told, const Situation& now) {
    std::vector<std::pair<std::string, DamageLevel>> changed;
    for (const auto& code : told.followed_counties) {
        if (const auto found = now.county_levels.find(code);
            found != now.county_levels.end() && found->second != told.county_levels.at(code)) {
            changed.emplace_back(*found);
        }
    }
    return changed;
}

auto is_untold_after(const Situation& told) {
    std::set<std::pair<std::string_view, std::string_view>> named;
    for (const auto& facility : told.facilities) {
        named.emplace(facility.id, facility.name);
    }
    return [named = std::move(named)](const ShakenFacility& one) { return !named.contains({one.id, one.name}); };
}

/// The changes that alter what a reader should do.
void add_changes_of_verdict(const Situation& told, const Situation& now, Changes& changes) {
    const auto domestic_level = [](const Situation& one) { return one.level_in_romania.value_or(one.level); };
    if (told.level != now.level || domestic_level(told) != domestic_level(now)) {
        changes.emplace_back(Change::level,
                             urgency_of(now.level > told.level || domestic_level(now) > domestic_level(told)));
    }
    if (told.observed_level.has_value() != now.observed_level.has_value() || (told.is_found && !now.is_found)) {
        changes.emplace_back(Change::confirmation, Urgency::once_it_lasts);
    }
    for (const auto& [code, level] : changed_county_levels(told, now)) {
        changes.emplace_back(Change::county_level,
                             urgency_of(level > told.county_levels.at(code) && !now.counties.empty()));
    }
    // Once teams report, the priorities move with every finding, and the page is the place to follow them.
    if (!now.has_findings && !now.first_places.empty() && !told.first_places.empty() &&
        std::ranges::count(told.first_places, now.first_places.front()) == 0) {
        changes.emplace_back(Change::first_place, Urgency::once_it_lasts);
    }
    if (std::ranges::any_of(now.facilities, is_untold_after(told)) ||
        (now.facilities.empty() && !told.facilities.empty())) {
        changes.emplace_back(Change::facilities, urgency_of(told.facilities.empty()));
    }
}

/// Mail and SMS are sent only for a large change of the figures. A webhook is told of smaller ones too, since its
/// receiver may keep a copy of the map.
void add_changes_of_figures(bool is_webhook, const Situation& told, const Situation& now, Changes& changes) {
    const auto difference = [](double one, double other) { return rounded(one - other, 6); };
    const double rise = difference(now.intensity, told.intensity);
    // Heavy damage is the only level that spans several degrees.
    if (is_webhook ? told.degree != now.degree || std::abs(rise) >= 0.3
                   : now.level == DamageLevel::heavy && std::abs(rise) >= 1) {
        changes.emplace_back(Change::intensity, rise >= 1 ? Urgency::at_once : Urgency::once_settled);
    }
    if (std::abs(difference(now.event.magnitude.value_or(0), told.event.magnitude.value_or(0))) >=
        (is_webhook ? 0.2 : 0.5)) {
        changes.emplace_back(Change::magnitude, Urgency::once_settled);
    }
    const DeepPoint& from = told.event.hypocentre;
    const DeepPoint& to = now.event.hypocentre;
    if (std::hypot(geodesic_km(from.location, to.location), difference(to.depth_km, from.depth_km)) >=
        (is_webhook ? 15 : 50)) {
        changes.emplace_back(Change::location, Urgency::once_settled);
    }
    if (told.has_observations != now.has_observations) {
        changes.emplace_back(Change::observations, Urgency::once_settled);
    }
    if (is_webhook && told.status != now.status) {
        changes.emplace_back(Change::status, Urgency::once_settled);
    }
}

Changes changes_between(const SubscriberSettings& subscriber, const Situation& told, const Situation& now) {
    Changes changes;
    // A failed build alone takes no level back, since its inputs may differ only by the public's answers.
    const bool has_new_mapping = told.is_unmapped != now.is_unmapped && !now.has_failed;
    for (const auto& [change, has_changed] : {std::pair{Change::restored, told.is_cancelled},
                                              {Change::separated, told.event.id != now.event.id},
                                              {Change::kind, told.event.kind != now.event.kind},
                                              {Change::mapping, has_new_mapping}}) {
        if (has_changed) {
            changes.emplace_back(change, Urgency::at_once);
        }
    }
    add_changes_of_verdict(told, now, changes);
    add_changes_of_figures(subscriber.medium == SubscriberSettings::Medium::webhook, told, now, changes);
    return changes;
}

/// Adds a reminder of another earthquake's alert, if this message could be misread as ending it. That applies to any
/// graver alert, and to an equally grave one of the main shock. It also marks aftershocks.
News with_standing_alert(const std::vector<Situation>& other_alerts, News news) {
    const Situation& now = news.now;
    const DamageLevel level = now.is_cancelled || now.is_unmapped ? DamageLevel::none : now.level;
    const auto weight = [&](const Situation& one) {
        return std::tuple(one.level > level, is_aftershock_of(now.event, one.event), one.level, one.event.magnitude);
    };
    for (const auto& other : other_alerts) {
        if (other.is_cancelled || other.event.kind != now.event.kind) {
            continue;
        }
        const bool is_main_shock = is_aftershock_of(now.event, other.event);
        news.is_aftershock = news.is_aftershock || is_main_shock;
        // A milder alert is not mentioned, since it would weaken this message.
        if ((is_main_shock ? other.level >= level : other.level > level) &&
            (!news.standing_alert || weight(other) > weight(*news.standing_alert))) {
            news.standing_alert = other;
        }
    }
    if (news.kind == NewsKind::earthquake && news.is_aftershock) {
        news.kind = NewsKind::aftershock;
    }
    return news;
}

template <typename Value, std::size_t Count>
Value value_named(const std::array<std::string_view, Count>& names, const Json& name) {
    return static_cast<Value>(std::ranges::find(names, name.get<std::string>()) - names.begin());
}

}  // namespace

Telling tell(const SubscriberSettings& subscriber, const std::optional<Heard>& heard, const Situation& now,
             UtcTime time, const std::function<std::vector<Situation>()>& other_alerts) {
    if (!heard) {
        return wants_first_message(subscriber, now)
                   ? Telling{with_standing_alert(other_alerts(), {NewsKind::earthquake, now})}
                   : Telling();
    }
    // Whoever has heard of an earthquake hears what becomes of it, even below the threshold.
    const Situation& told = heard->situation;
    if (now.is_cancelled) {
        return told.is_cancelled ? Telling()
                                 : Telling{with_standing_alert(other_alerts(), {NewsKind::cancelled, now, told})};
    }
    News news{NewsKind::update, now, told, {}, changed_county_levels(told, now)};
    Urgency urgency = Urgency::once_settled;
    for (const auto& [change, own_urgency] : changes_between(subscriber, told, now)) {
        urgency = std::max(urgency, own_urgency);
        if (!news.has(change)) {
            news.changes.push_back(change);
        }
    }
    if (news.changes.empty() || (now.is_growing && urgency == Urgency::once_settled)) {
        return {};
    }
    // The difference is absolute, so that a clock that is set back holds no correction up.
    if (const UtcTime since = heard->outdated_since.value_or(time);
        now.is_growing && urgency == Urgency::once_it_lasts && std::chrono::abs(time - since) < growing_map_wait) {
        return {std::nullopt, since};
    }
    std::stable_partition(news.now.facilities.begin(), news.now.facilities.end(), is_untold_after(told));
    return {with_standing_alert(other_alerts(), std::move(news))};
}

Json to_json(const News& news) {
    Json json{{"kind", news_kind_names.at(static_cast<std::size_t>(news.kind))}, {"changes", Json::array()}};
    for (const Change change : news.changes) {
        json["changes"].push_back(change_names.at(static_cast<std::size_t>(change)));
    }
    json["changed_county_levels"] = Json::object();
    for (const auto& [code, level] : news.changed_county_levels) {
        json["changed_county_levels"][code] = name_of(level);
    }
    json["aftershock"] = news.is_aftershock;
    json["now"] = to_json(news.now);
    json["before"] = news.before ? to_json(*news.before) : Json();
    json["standing_alert"] = news.standing_alert ? to_json(*news.standing_alert) : Json();
    return json;
}

News news_from_json(const Json& json) {
    const auto situation_in = [&](const char* key) {
        return json.at(key).is_null() ? std::nullopt : std::optional(situation_from_json(json.at(key)));
    };
    News news{.kind = value_named<NewsKind>(news_kind_names, json.at("kind")),
              .now = situation_from_json(json.at("now")),
              .before = situation_in("before"),
              .is_aftershock = json.at("aftershock"),
              .standing_alert = situation_in("standing_alert")};
    for (const auto& name : json.at("changes")) {
        news.changes.push_back(value_named<Change>(change_names, name));
    }
    for (const auto& county : json.at("changed_county_levels").items()) {
        news.changed_county_levels.emplace_back(county.key(), level_named(county.value().get<std::string>()));
    }
    return news;
}

}  // namespace vshake
