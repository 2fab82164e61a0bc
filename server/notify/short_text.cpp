#include "server/notify/short_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <functional>
#include <set>
#include <string_view>
#include <vector>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/geojson_features.hpp"
#include "grid/products/common/wording.hpp"
#include "server/events/documents.hpp"
#include "server/notify/outgoing_news.hpp"

namespace vshake {
namespace {

/// The optional parts of a short text, the most important first.
enum class Detail {
    facility_count,
    link,
    doubt,
    explanation,
    aftershock,
    facility_name,
    first_change,
    first_estimate,
    needed_event_in_link,
    standing_level,
    lower_levels,
    second_change,
    first_place,
    estimated_magnitude,
    more_facility_names,
    second_place,
    third_place,
    event_in_link,
    epicentre,
};

using Details = std::set<Detail>;

std::string in_gsm_letters(const std::string& text) {
    std::string plain = in_ascii(text);
    // In GSM's alphabet, these characters take two positions or do not exist.
    std::ranges::replace_if(
        plain,
        [](char one) { return is_control(one) || std::string_view("[]{}\\^~|`").find(one) != std::string_view::npos; },
        ' ');
    return plain;
}

/// Starts from what must be said, and adds each detail for which there is still room.
std::string fullest_that_fits(const std::function<std::vector<std::string>(const Details&)>& sentences_with) {
    const auto text_with = [&](const Details& details) { return join_nonempty(sentences_with(details), " "); };
    Details kept;
    for (int number = 0; number <= static_cast<int>(Detail::epicentre); ++number) {
        const auto added = kept.insert(static_cast<Detail>(number)).first;
        if (in_gsm_letters(text_with(kept)).size() > max_sms_letters) {
            kept.erase(added);
        }
    }
    return text_with(kept);
}

/// Counts how many of these are there, up to the first that is not.
std::size_t leading_count(const Details& details, std::initializer_list<Detail> wanted) {
    return std::ranges::find_if_not(wanted, [&](Detail one) { return details.contains(one); }) - wanted.begin();
}

std::string news_text(const OutgoingNews& words, bool has_link) {
    const auto changes = words.changes();
    // A link with no event id opens the latest event. That is enough for an aftershock too, since the page then shows
    // both shocks.
    const bool needs_event = member_of(words.body, "is_latest") != true &&
                             !(words.news.is_aftershock && words.label.event.kind == EventKind::actual);
    return fullest_that_fits([&](const Details& with) {
        using enum Detail;
        std::vector sentences{
            words.opening({with.contains(aftershock), with.contains(estimated_magnitude), with.contains(epicentre)}),
            words.level(), with.contains(explanation) ? words.explanation() : ""};
        std::copy_n(changes.begin(), std::min(changes.size(), leading_count(with, {first_change, second_change})),
                    std::back_inserter(sentences));
        const std::size_t names = leading_count(with, {facility_name, more_facility_names});
        sentences.insert(sentences.end(),
                         {with.contains(lower_levels) ? words.lower_levels() : "",
                          with.contains(words.is_unsure() ? doubt : first_estimate) ? words.caveat() : "",
                          words.standing_alert(with.contains(standing_level)),
                          with.contains(facility_count) ? words.facilities(names == 2 ? 3 : names) : "",
                          words.first_places(leading_count(with, {first_place, second_place, third_place})),
                          has_link && with.contains(link)
                              ? words.link(with.contains(needs_event ? needed_event_in_link : event_in_link))
                              : ""});
        return sentences;
    });
}

/// An alarm's own text names sources and causes, and may be too long.
std::string alarm_in_brief(const Json& alarm, Language language) {
    constexpr std::array<std::pair<std::string_view, Phrase>, 4> by_code{{
        {"larger_magnitude_offered",
         {"Harta unui cutremur poate subestima mult efectele.", "An earthquake's map may be far too low."}},
        {"other_origin_offered",
         {"Harta unui cutremur poate arăta alt loc.", "An earthquake's map may show the wrong place."}},
        {"origin_in_future", {"Un cutremur este datat în viitor.", "An earthquake is dated in the future."}},
        {"shaking_without_origin",
         {"Mișcare puternică la mai multe stații, fără cutremur localizat.",
          "Strong shaking at several stations, with no earthquake located."}},
    }};
    const auto* found = std::ranges::find(by_code, text_of(alarm, "code"), [](const auto& row) { return row.first; });
    return (found == by_code.end() ? Phrase{"Un cutremur anunțat nu are hartă.", "A reported earthquake has no map."}
                                   : found->second)
        .in(language);
}

/// The magnitude and the time of raising tell one alarm from another.
std::string alarm_text(const Json& body, Language language, UtcTime read_at, bool has_link) {
    const Json& ended = member_of(body, "ended");
    const Json& alarm = ended.is_null() ? body.at("notice") : ended.at("alarm");
    const Json& magnitude = member_of(body, "magnitude");
    const UtcTime raised = parse_time("raised", ended.is_null() ? text_of(body, "created") : text_of(ended, "raised"));
    const std::string opening = fmt::format(
        "{} ({}{}):",
        (ended.is_null() ? Phrase{"ALARMĂ", "ALARM"} : Phrase{"ALARMĂ ÎNCHEIATĂ", "ALARM OVER"}).in(language),
        magnitude.is_number() ? 'M' + decimal_text(magnitude, 1, language) + ", " : "",
        Phrase{"dată la ", "raised "}.in(language) + short_time_text(raised, read_at, language));
    return fullest_that_fits([&](const Details& with) {
        const std::string text =
            with.contains(Detail::second_change) ? text_in_language(alarm, language) : alarm_in_brief(alarm, language);
        const std::string link = has_link && with.contains(Detail::link) ? text_of(body, "link") : "";
        if (ended.is_null()) {
            return std::vector{opening, text, link};
        }
        return std::vector{opening, text_in_language(ended.at("reason"), language),
                           with.contains(Detail::first_change) ? Phrase{"Era: ", "Was: "}.in(language) + text : "",
                           link};
    });
}

std::string short_text(const SubscriberSettings& subscriber, const Json& body, UtcTime read_at, bool has_link) {
    if (!body.at("event").is_null()) {
        return news_text(OutgoingNews(subscriber, body, read_at), has_link);
    }
    return body.at("type") == "alarm" ? alarm_text(body, language_of(subscriber), read_at, has_link)
                                      : text_in_language(body.at("notice"), language_of(subscriber));
}

}  // namespace

std::string sms_text(const SubscriberSettings& subscriber, const Json& body, UtcTime read_at) {
    return in_gsm_letters(short_text(subscriber, body, read_at, true));
}

std::string subject_text(const SubscriberSettings& subscriber, const Json& body, UtcTime read_at) {
    return short_text(subscriber, body, read_at, false);
}

}  // namespace vshake
