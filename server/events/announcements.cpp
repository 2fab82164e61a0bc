#include "server/events/announcements.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "core/base/json.hpp"
#include "core/domain/aftershocks.hpp"
#include "core/formats/event_json.hpp"
#include "server/base/crypto.hpp"
#include "server/events/documents.hpp"
#include "server/events/headline.hpp"
#include "server/events/reconciler.hpp"
#include "server/events/situations.hpp"
#include "server/events/subscriber_memory.hpp"
#include "server/news/briefing.hpp"
#include "server/news/tell.hpp"

namespace vshake {
namespace {

constexpr const char* history_topic = "history";
/// These bookmarks hold, for each event with a delayed correction, the time at which the delay began.
constexpr const char* waiting_topic = "waiting corrections";
/// These mark the events whose latest map was not announced, because it was already out of date.
constexpr const char* unannounced_topic = "unannounced maps";

/// True if this version differs from the last only by the public's reports.
bool is_moved_by_the_public(const Json& map) {
    return std::all_of(map.at("change_details").begin(), map.at("change_details").end(), [](const Json& change) {
        return change.at("code").get<std::string>().starts_with("public_reports_");
    });
}

/// One event as it is now, to be told to each subscriber.
class Announcement {
public:
    Announcement(Store& store, const Settings& settings, StoredEvent stored, Json event)
        : store_(store),
          settings_(settings),
          stored_(std::move(stored)),
          event_(std::move(event)),
          briefing_(Json::parse(store.bookmarks(briefing_topic).get(id()).value_or("null"))),
          same_events_(store.events().superseded_by(id())) {
        same_events_.push_back(stored_);
        if (stored_.status == MapStatus::cancelled) {
            twin_ = find_twin(store, settings.intake, stored_.event);
        }
    }

    /// Returns the time since when a correction waits, if one does.
    std::optional<UtcTime> tell_to(const SubscriberSettings& subscriber) {
        SubscriberMemory memory(store_, subscriber);
        const Situation now = situation_for(subscriber, event_, briefing_);
        const auto telling_after = [&](const std::optional<Heard>& heard) {
            return tell(subscriber, heard, now, store_.now(), [&] { return memory.alerts_of(neighbours()); });
        };
        std::vector<const StoredEvent*> known_as;
        std::set<std::string> told_as;
        std::optional<News> news;
        std::optional<UtcTime> waits_since;
        for (const auto& same : same_events_) {
            if (auto heard = memory.heard_of(same.event)) {
                known_as.push_back(&same);
                told_as.insert(heard->situation.event.id);
                Telling telling = telling_after(as_of_survivor(*heard));
                if (std::exchange(heard->outdated_since, telling.outdated_since) != telling.outdated_since) {
                    memory.keep(same.event.id, *heard);
                }
                waits_since = waits_since ? waits_since : telling.outdated_since;
                news = news ? news : std::move(telling.news);
            }
        }
        if (known_as.empty() && may_be_new()) {
            news = telling_after(std::nullopt).news;
        }
        if (!news) {
            return waits_since;
        }
        if (told_as.size() > 1 && news->kind == NewsKind::update) {
            news->changes.push_back(Change::merged);
        }
        send(subscriber, *news, known_as);
        for (const StoredEvent* known : known_as) {
            memory.keep(known->event.id, {now});
            if (known->event.id != id()) {
                store_.outbox().regroup(subscriber.key(), known->event.id, id());
            }
        }
        if (!now.is_cancelled) {
            memory.keep(id(), {now});
        }
        return std::nullopt;
    }

private:
    const std::string& id() const { return stored_.event.id; }

    /// True if subscribers who have not heard of the event may get a first message now. They get none when an old map
    /// is rebuilt, as after a station is excluded. Nor do they when only the public's answers have changed since
    /// the last announcement, since anyone can send those.
    bool may_be_new() const {
        return store_.now() - stored_.created < max_age_of_news &&
               (!is_moved_by_the_public(event_.at("latest_map")) || store_.bookmarks(unannounced_topic).get(id()));
    }

    /// If the subscriber heard of the event under a superseded id, this puts the survivor's id in its place, so that a
    /// merge alone causes no message.
    Heard as_of_survivor(Heard heard) const {
        std::string& heard_id = heard.situation.event.id;
        if (std::ranges::any_of(same_events_, [&](const StoredEvent& same) { return same.event.id == heard_id; })) {
            heard_id = id();
        }
        return heard;
    }

    /// Gives the other live events within `aftershock_period` of this one. A superseded id maps to its survivor's
    /// origin.
    const std::map<std::string, Event>& neighbours() {
        if (!neighbours_) {
            neighbours_.emplace();
            const Event& event = stored_.event;
            for (const auto& other : store_.events().list({.start = event.time - aftershock_period,
                                     .end = event.time + aftershock_period,
                                     .kind = std::string(name_of(event.kind)),
                                     .limit = 10'000})) {
                const auto live = other.superseded_by.empty() ? other : store_.events().find_survivor(other.event.id);
                if (live && live->status != MapStatus::cancelled && live->event.id != id()) {
                    neighbours_->emplace(other.event.id, live->event);
                }
            }
        }
        return *neighbours_;
    }

    bool is_latest_for(const std::vector<std::string>& counties) {
        if (!headlines_) {
            headlines_ = find_headlines(store_);
        }
        return headlines_->event_for(counties.size() == 1 ? counties.front() : "") == id();
    }

    void send(const SubscriberSettings& subscriber, const News& news, const std::vector<const StoredEvent*>& known_as) {
        const auto add = [&](const char* type, const Json& event) {
            Json body{{"id", random_hex(16)},
                      {"type", type},
                      {"kind", event_.at("kind")},
                      {"created", format_time(store_.now())},
                      {"event", event},
                      {"twin", twin_ ? to_json(twin_->event) : Json()},
                      {"news", to_json(news)}};
            const BilingualText& action = settings_.region.actions.at(static_cast<std::size_t>(news.now.level));
            const bool has_action = !action.english.empty() && !news.now.is_cancelled && !news.now.is_unmapped;
            body["action"] = has_action ? to_json(action) : Json();
            const std::string link = page_link(settings_.server.public_url, id(), news.now.counties);
            body["link"] = link.empty() ? Json() : Json(link);
            body["is_latest"] = is_latest_for(news.now.counties);
            store_.outbox().add(subscriber.key(), id(), to_text(body));
        };
        // A receiver that goes by ids gets `new` before any `updated`, and `cancelled` under each id that it knows.
        if (news.kind != NewsKind::cancelled) {
            add(!known_as.empty() && known_as.back()->event.id == id() ? "updated" : "new", event_);
        } else if (subscriber.medium != SubscriberSettings::Medium::webhook) {
            add("cancelled", event_);
        } else {
            for (const StoredEvent* known : known_as) {
                add("cancelled", event_document(store_, rows_of(store_, *known)));
            }
        }
    }

    Store& store_;
    const Settings& settings_;
    StoredEvent stored_;
    Json event_;
    Json briefing_;
    std::vector<StoredEvent> same_events_;  // those that it has superseded, and lastly itself
    std::optional<StoredEvent> twin_;
    std::optional<std::map<std::string, Event>> neighbours_;
    std::optional<Headlines> headlines_;
};

void announce(Store& store, const Settings& settings, const std::string& event_id) {
    auto waiting = store.bookmarks(waiting_topic);
    waiting.remove(event_id);
    if (settings.subscribers.empty() || store.bookmarks(history_topic).get(event_id)) {
        return;
    }
    StoredEvent stored = store.events().find(event_id).value();
    Json event = event_document(store, rows_of(store, stored));
    if (event.at("latest_map").is_null() || !stored.superseded_by.empty()) {
        return;
    }
    carry_over_subscribers(store, settings.subscribers);
    Announcement announcement(store, settings, std::move(stored), std::move(event));
    std::optional<UtcTime> earliest;
    for (const auto& subscriber : settings.subscribers) {
        if (const auto since = announcement.tell_to(subscriber)) {
            earliest = std::min(earliest.value_or(*since), *since);
        }
    }
    if (earliest) {
        waiting.set(event_id, format_time(*earliest));
    }
    store.bookmarks(unannounced_topic).remove(event_id);
}

}  // namespace

void keep_from_subscribers(Store& store, const std::string& event_id) {
    store.bookmarks(history_topic).set(event_id, "");
}

Subject subject_of(Store& store, const StoredEvent& stored) {
    Subject subject{stored.event, stored.status == MapStatus::cancelled};
    for (const auto& superseded : store.events().superseded_by(stored.event.id)) {
        subject.superseded_ids.push_back(superseded.event.id);
    }
    return subject;
}

void announce_settled(Store& store, const Settings& settings, const std::string& event_id,
                      const std::optional<Subject>& mapped) {
    if (settings.subscribers.empty()) {
        return;
    }
    // Newer observations alone hold no message back, or a stream of them would silence the earthquake.
    if (const StoredEvent now = store.events().find(event_id).value();
        now.map_state != MapState::pending || mapped == subject_of(store, now)) {
        announce(store, settings, event_id);
    } else {
        store.bookmarks(unannounced_topic).set(event_id, "");
        store.bookmarks(waiting_topic).remove(event_id);  // an overdue correction would speak of the same old map
    }
}

std::chrono::milliseconds announce_overdue(Store& store, const Settings& settings) {
    carry_over_subscribers(store, settings.subscribers);
    std::chrono::milliseconds rest = std::chrono::hours(1);
    for (const auto& entry : store.bookmarks(waiting_topic).all()) {
        const std::string& event_id = entry.first;
        const auto waited = std::chrono::abs(store.now() - parse_time("since", entry.second));
        if (waited < growing_map_wait) {
            rest = std::min(rest, growing_map_wait - waited);
            continue;
        }
        store.transaction([&] {
            // If a map is owed, publishing it announces the correction. A map that only adds checks may be delayed for
            // long, so the correction does not wait for that one.
            if (const StoredEvent stored = store.events().find(event_id).value();
                stored.map_state == MapState::pending && !stored.owes_only_checks) {
                store.bookmarks(waiting_topic).remove(event_id);
            } else {
                announce(store, settings, event_id);
            }
        });
    }
    return rest;
}

}  // namespace vshake
