#include "tests/simulator/last_messages.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <string_view>
#include <utility>

#include "core/formats/geojson_features.hpp"
#include "tests/simulator/checker.hpp"

namespace vshake::simulator {
namespace {

bool says(const Delivered& message, std::string_view words) {
    return message.body.find(words) != std::string::npos;
}

void check_form(const Delivered& sms) {
    const auto starts_with = [&](const char* kind) { return sms.body.starts_with(kind); };
    if (sms.body.size() > 160 || says(sms, "...") || !says(sms, " https://maps.example.org/") ||
        std::ranges::none_of(std::array{"EARTHQUAKE ", "UPDATE ", "AFTERSHOCK ", "CANCELLED: ", "ALARM"},
                             starts_with)) {
        throw Violation{"8: an SMS is too long, or lacks its kind or its link", sms.body};
    }
    if (sms.body.starts_with("AFTERSHOCK") && level_told_by(sms) == "none" && !says(sms, " stands.")) {
        throw Violation{"8: a harmless aftershock's SMS reads as a stand-down", sms.body};
    }
}

}  // namespace

std::string level_told_by(const Delivered& message) {
    if (message.event_id.empty()) {
        return "";
    }
    if (!message.is_sms) {
        const Json body = Json::parse(message.body);
        return body.at("type") == "cancelled" ? "cancelled" : text_of(body.at("news").at("now"), "level");
    }
    constexpr std::array<std::pair<const char*, const char*>, 10> by_words{{{"CANCELLED", "cancelled"},
                                                                            {"slight damage found (", "slight"},
                                                                            {"heavy damage found (", "heavy"},
                                                                            {"damage found (", "damage"},
                                                                            {"damage expected (", "none"},
                                                                            {"slight damage possible (", "slight"},
                                                                            {"heavy damage likely (", "heavy"},
                                                                            {"heavy damage possible (", "heavy"},
                                                                            {"damage likely (", "damage"},
                                                                            {"damage possible (", "damage"}}};
    const auto* found = std::ranges::find_if(by_words, [&](const auto& row) { return says(message, row.first); });
    return found == by_words.end() ? "" : found->second;
}

void check_last_messages(const View& view, bool is_night_over) {
    if (view.is_busy) {
        if (is_night_over) {
            throw Violation{"8: a message is never sent", ""};
        }
        return;
    }
    std::map<std::pair<std::string, const SeenEvent*>, const Delivered*> last;
    std::map<std::string, std::int64_t> last_numbers;
    for (const auto& message : view.messages) {
        if (message.is_sms) {
            check_form(message);
        }
        // One message may speak of another earthquake's alert, so their order matters across earthquakes too.
        if (std::exchange(last_numbers[message.subscriber], message.number) > message.number) {
            throw Violation{"8: a message comes after a later one", message.event_id};
        }
        last[{message.subscriber, event_named(view, message.event_id)}] = &message;
    }
    for (const auto& seen : view.events) {
        if (!seen.map || seen.has_failed || !seen.superseded_by.empty() || (seen.map->is_growing && !is_night_over)) {
            continue;
        }
        for (const auto& [subscriber, county] : view.subscribers) {
            const std::string level = seen.is_live ? text_of(seen.map->verdicts.at(county), "level") : "cancelled";
            const Delivered* message = last[{subscriber, &seen}];
            if (message == nullptr ? level != "none" && level != "cancelled" : level_told_by(*message) != level) {
                throw Violation{"8: a subscriber's last message does not give the present level",
                                fmt::format("{} is '{}' for {}, who last heard '{}'", seen.origin.id, level, subscriber,
                                            message == nullptr ? "nothing" : level_told_by(*message))};
            }
        }
    }
}

}  // namespace vshake::simulator
