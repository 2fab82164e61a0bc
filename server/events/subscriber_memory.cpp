#include "server/events/subscriber_memory.hpp"

#include <algorithm>
#include <set>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "server/base/crypto.hpp"

namespace vshake {
namespace {

/// These bookmarks hold each known subscriber's address, by its key.
constexpr const char* addresses_topic = "subscribers";

std::string told_topic(const std::string& key) {
    return "told " + key;
}

/// A webhook's URL may hold a secret, so only its hash is stored.
std::string address_of(const SubscriberSettings& subscriber) {
    return subscriber.to.empty() ? sha256_hex(subscriber.url) : lower_case(subscriber.to.front());
}

}  // namespace

SubscriberMemory::SubscriberMemory(Store& store, const SubscriberSettings& subscriber)
    : bookmarks_(store.bookmarks(told_topic(subscriber.key()))), subscriber_(subscriber) {}

std::optional<Heard> SubscriberMemory::heard_of(const Event& event) {
    const auto text = bookmarks_.get(event.id);
    if (!text) {
        return std::nullopt;
    }
    const Json json = Json::parse(*text);
    Heard heard{situation_from_json(json)};
    if (heard.situation.event.id.empty()) {  // stored by an earlier release
        heard.situation.counties = subscriber_.counties;
        heard.situation.event.id = event.id;
        heard.situation.event.time = event.time;
    }
    if (json.contains("outdated_since")) {
        heard.outdated_since = parse_time("outdated_since", json.at("outdated_since").get<std::string>());
    }
    return heard;
}

void SubscriberMemory::keep(const std::string& event_id, const Heard& heard) {
    Json json = to_json(heard.situation);
    if (heard.outdated_since) {
        json["outdated_since"] = format_time(*heard.outdated_since);
    }
    bookmarks_.set(event_id, to_text(json));
}

std::vector<Situation> SubscriberMemory::alerts_of(const std::map<std::string, Event>& origins_by_id) {
    std::vector<Situation> alerts;
    for (const auto& [id, text] : origins_by_id.empty() ? std::map<std::string, std::string>() : bookmarks_.all()) {
        if (const auto origin = origins_by_id.find(id); origin != origins_by_id.end()) {
            alerts.push_back(situation_from_json(Json::parse(text)));
            alerts.back().event = origin->second;
        }
    }
    return alerts;
}

void carry_over_subscribers(Store& store, const std::vector<SubscriberSettings>& subscribers) {
    auto addresses = store.bookmarks(addresses_topic);
    auto known = addresses.all();
    if (std::ranges::all_of(subscribers, [&](const auto& one) { return known[one.key()] == address_of(one); })) {
        return;
    }
    std::set<std::string> keys;
    std::ranges::transform(subscribers, std::inserter(keys, keys.end()), &SubscriberSettings::key);
    store.transaction([&] {
        known = addresses.all();
        for (const auto& subscriber : subscribers) {
            const std::string key = subscriber.key();
            const std::string address = address_of(subscriber);
            const auto former = std::ranges::find_if(
                known, [&](const auto& one) { return one.second == address && !keys.contains(one.first); });
            const std::string former_key = former == known.end() ? subscriber.name : former->first;
            if (!known.contains(key) && former_key != key && (former != known.end() || !known.contains(former_key))) {
                store.bookmarks(told_topic(former_key)).move_to(told_topic(key));
                store.outbox().readdress(former_key, key);
                addresses.remove(former_key);
                known.erase(former_key);
            }
            addresses.set(key, address);
        }
    });
}

}  // namespace vshake
