#include "server/events/announcements.hpp"

#include <spdlog/spdlog.h>

#include <algorithm>

#include "core/base/json.hpp"
#include "core/domain/geodesy.hpp"
#include "core/formats/event_json.hpp"
#include "core/formats/geojson_features.hpp"
#include "server/base/crypto.hpp"
#include "server/events/documents.hpp"
#include "server/events/reconciler.hpp"

namespace vshake {
namespace {

constexpr const char* history_topic = "history";

constexpr double material_intensity = 0.3;
constexpr double material_magnitude = 0.2;
constexpr double material_shift_km = 15;

bool has_warning(const Json& map, std::string_view code) {
    return std::any_of(map.at("warnings").begin(), map.at("warnings").end(),
                       [&](const Json& warning) { return warning.at("code") == code; });
}

/// True if this version differs from the last only by the public's reports.
bool is_moved_by_the_public(const Json& map) {
    return std::all_of(map.at("change_details").begin(), map.at("change_details").end(), [](const Json& change) {
        return change.at("code").get<std::string>().starts_with("public_reports_");
    });
}

/// The highest intensity in the subscriber's counties, or else on the whole map, and its degree.
std::pair<double, int> highest_for(const SubscriberSettings& subscriber, const Json& map) {
    const Json basis = alert_basis_of(map);
    const Json& by_county = basis.at("county_intensities");
    // A county with no place on the map cannot be judged, and silence would pass for an all-clear.
    if (subscriber.counties.empty() ||
        !std::ranges::all_of(subscriber.counties, [&](const std::string& code) { return by_county.contains(code); })) {
        return {basis.at("max_intensity"), basis.at("max_degree")};
    }
    double highest = 1;
    for (const auto& code : subscriber.counties) {
        highest = std::max(highest, by_county.at(code).get<double>());
    }
    return {highest, degree_of(highest)};
}

/// What a subscriber's last message said, as far as it decides whether there is news.
Json gist_of(const Json& event, const SubscriberSettings& subscriber) {
    const Json& map = event.at("latest_map");
    const auto [intensity, degree] = highest_for(subscriber, map);
    Json same{event.at("kind"), event.at("map_state") == "unmapped", map.at("status"), degree,
              !has_warning(map, "no_observations") && !has_warning(map, "only_public_reports")};
    if (has_warning(map, "verdict_unconfirmed")) {
        same.push_back("unconfirmed");
    }
    return {{"same", same},
            {"max_intensity", intensity},
            {"growing", map.at("status") == "automatic" && has_warning(map, "still_growing")},
            {"magnitude", event.at("magnitude").is_null() ? Json(0) : event.at("magnitude")},
            {"lon", event.at("lon")},
            {"lat", event.at("lat")},
            {"depth_km", event.at("depth_km")},
            {"cancelled", event.at("status") == "cancelled" &&
                              (map.at("status") == "cancelled" || event.at("map_state") != "pending")}};
}

bool differs_materially(const Json& told, const Json& latest) {
    const auto change = [&](const char* key) {
        return rounded(std::abs(latest.at(key).get<double>() - told.at(key).get<double>()), 6);
    };
    const double shift_km = geodesic_km({told.at("lon"), told.at("lat")}, {latest.at("lon"), latest.at("lat")});
    return told.at("same") != latest.at("same") || change("max_intensity") >= material_intensity ||
           change("magnitude") >= material_magnitude || std::hypot(shift_km, change("depth_km")) >= material_shift_km;
}

/// Gives the type of message that the subscriber is owed, or "" if there is no news.
std::string type_of_news(const SubscriberSettings& subscriber, const Json& kind, const Json& told, const Json& latest) {
    const bool is_cancelled = latest.at("cancelled");
    const bool wants_kind = kind == "actual" || (kind == "exercise" && subscriber.exercises);
    if (told.is_null()) {
        return wants_kind && !is_cancelled && latest.at("max_intensity") >= subscriber.min_intensity ? "new" : "";
    }
    // Whoever has heard of an event hears what becomes of it, even below the threshold.
    if (is_cancelled) {
        return told.at("cancelled") == true ? "" : "cancelled";
    }
    // A live map changes every few seconds. Until it has settled, only a whole degree more is news.
    if (latest.at("growing") == true && told.at("cancelled") == false) {
        return latest.at("max_intensity").get<double>() >= told.at("max_intensity").get<double>() + 1 ? "updated" : "";
    }
    return told.at("cancelled") == true || differs_materially(told, latest) ? "updated" : "";
}

}  // namespace

void keep_from_subscribers(Store& store, const std::string& event_id) {
    store.bookmarks(history_topic).set(event_id, "");
}

void announce(Store& store, const Settings& settings, const std::string& event_id) {
    if (settings.subscribers.empty() || store.bookmarks(history_topic).get(event_id)) {
        return;
    }
    const StoredEvent stored = store.events().find(event_id).value();
    const Json event = event_document(store, stored);
    if (event.at("latest_map").is_null() || !stored.superseded_by.empty()) {
        return;
    }
    auto same_events = store.events().superseded_by(event_id);
    same_events.push_back(stored);
    const auto twin =
        stored.status == MapStatus::cancelled ? find_twin(store, settings.intake, stored.event) : std::nullopt;
    // Rebuilding an old map, as an exclusion may, is no news to a subscriber who never heard of it. Nor may answers
    // that anyone can send wake somebody by themselves.
    const bool may_be_new =
        store.now() - stored.created < age_of_history && !is_moved_by_the_public(event.at("latest_map"));
    for (const auto& subscriber : settings.subscribers) {
        const Json latest = gist_of(event, subscriber);
        auto bookmarks = store.bookmarks("told " + subscriber.name);
        std::vector<const StoredEvent*> told_events;
        std::string type;
        for (const auto& same : same_events) {
            if (const auto told = bookmarks.get(same.event.id)) {
                told_events.push_back(&same);
                type = type.empty() ? type_of_news(subscriber, event.at("kind"), Json::parse(*told), latest) : type;
            }
        }
        if (told_events.empty() && may_be_new) {
            type = type_of_news(subscriber, event.at("kind"), nullptr, latest);
        }
        if (type.empty()) {
            continue;
        }
        const auto send = [&](const std::string& id, const Json& document) {
            store.outbox().add(subscriber.name, id,
                               to_text({{"id", random_hex(16)},
                                        {"type", type},
                                        {"kind", event.at("kind")},
                                        {"created", format_time(store.now())},
                                        {"event", document},
                                        {"twin", twin ? to_json(twin->event) : Json()}}));
        };
        // A receiver that goes by ids gets `new` before any `updated`, and `cancelled` under each id that it knows.
        if (type != "cancelled") {
            type = bookmarks.get(event_id) ? type : "new";
            send(event_id, event);
            bookmarks.set(event_id, to_text(latest));
        }
        for (const StoredEvent* told : told_events) {
            if (type == "cancelled") {
                send(told->event.id, event_document(store, *told));
            }
            bookmarks.set(told->event.id, to_text(latest));
        }
    }
}

std::string notice_body(std::string_view type, const Message& notice, UtcTime created) {
    return to_text({{"id", random_hex(16)},
                    {"type", type},
                    {"kind", type == "test" ? "test" : "actual"},
                    {"created", format_time(created)},
                    {"event", nullptr},
                    {"notice", in_both_languages(notice)}});
}

void raise_alarm(Store& store, const Settings& settings, const std::string& key, const Message& alarm) {
    store.transaction([&] {
        if (store.alarms().has(key)) {
            return;
        }
        store.alarms().save(key, to_text(to_json(alarm)));
        for (const auto& subscriber : settings.subscribers) {
            if (subscriber.alarms) {
                store.outbox().add(subscriber.name, "", notice_body("alarm", alarm, store.now()));
            }
        }
        store.after_commit([alarm] { spdlog::error("ALARM: {}", alarm.message); });
    });
}

}  // namespace vshake
