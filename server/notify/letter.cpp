#include "server/notify/letter.hpp"

#include <fmt/format.h>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/geojson_features.hpp"
#include "grid/impact/place_names.hpp"
#include "grid/products/common/wording.hpp"
#include "server/events/announcements.hpp"
#include "server/events/documents.hpp"

namespace vshake {
namespace {

constexpr std::size_t places_in_letter = 10;
constexpr std::size_t max_bulletins = 4;

void add_places(Letter& letter, const SubscriberSettings& subscriber, const VersionId& version, ProductShelf& shelf,
                Language language) {
    const auto map = shelf.open(version);
    auto places = shelf.region_of(version)->places;
    std::erase_if(places, [&](const Place& place) {
        const County* county = county_of(place);
        return !subscriber.counties.empty() &&
               (county == nullptr || std::ranges::count(subscriber.counties, county->code) == 0);
    });
    const Impact impact = assess_impact(map->lattice(), map->field(Quantity::intensity), places);
    const Verdict verdict = verdict_of(impact.places, map->verdict_basis());
    letter.is_unconfirmed = verdict.observed.has_value();
    letter.headline = (subscriber.counties.empty() ? "" : shortened(joined(subscriber.counties, ", "), 24) + ": ") +
                      verdict.text.in(language);
    letter.text += Phrase{"\nLocalități prioritare:\n", "\nPlaces first:\n"}.in(language);
    for (const auto& shaken : first_by_priority(impact.places, places_in_letter)) {
        letter.text +=
            fmt::format("{}. {} ({}): {} ({}), {} {}\n", shaken.priority, shaken.place->name,
                        name_abroad(language, shaken.place->county, shaken.place->country),
                        roman_numeral(degree_of(shaken.intensity)), intensity_text(shaken.intensity, language),
                        people_text(shaken.place->population, language), Phrase{"loc.", "people"}.in(language));
    }
    if (subscriber.medium != SubscriberSettings::Medium::email) {
        return;
    }
    const std::string product = language == Language::romanian ? "bulletin.pdf" : "bulletin-en.pdf";
    if (subscriber.counties.empty()) {
        letter.bulletins.push_back({product, shelf.read(version, product)});
        return;
    }
    for (const auto& county : first_by_priority(impact.counties, max_bulletins)) {
        const County& known = required_county("county", county.name);
        letter.bulletins.push_back({fmt::format("{}-{}", known.code, product), shelf.read(version, product, &known)});
    }
}

/// All that an SMS says besides the verdict. What qualifies the verdict comes first, since the end may be cut off.
std::string brief_of(const MapLabel& label, const Json& mapped_source, const Letter& letter, Language language) {
    // The stamp or the rest of the brief says these.
    constexpr std::array<std::string_view, 7> said_otherwise{
        "exercise",         "scenario",          "cancelled",          "still_growing",
        "magnitude_raised", "magnitude_lowered", "magnitude_converted"};
    const bool is_unsure =
        !letter.is_unconfirmed && label.status != MapStatus::cancelled &&
        std::ranges::any_of(label.warnings, [&](const Warning& warning) {
            return warning.grade() == Grade::grave && std::ranges::count(said_otherwise, warning.code) == 0;
        });
    std::string magnitude = label.event.magnitude ? decimal_text(*label.event.magnitude, 1, language) : "?";
    if (const Json& mapped = member_of(mapped_source, "magnitude");
        mapped.is_number() && decimal_text(mapped, 1, language) != magnitude) {
        magnitude +=
            fmt::format(" ({} {})", Phrase{"estimat", "mapped as"}.in(language), decimal_text(mapped, 1, language));
    }
    // It is written as "4 martie 1977, 21:21:54", of which the day, the month and the minute are kept. The year
    // stays too where the earthquake is no news, as when an old catalogue is posted.
    const std::string time = local_time_text(label.event.time, language);
    const std::string year =
        letter.created - label.event.time > age_of_history ? time.substr(time.find(',') - 5, 5) : "";
    const bool is_growing = std::ranges::count(label.warnings, "still_growing", &Warning::code) > 0;
    return fmt::format("{}{} M{}, {} {}, v{}{}, {}",
                       is_unsure ? Phrase{"Estimare nesigură. ", "Unsure estimate. "}.in(language) : "",
                       Phrase{"Cutremur", "Earthquake"}.in(language), magnitude,
                       time.substr(0, time.find(' ') + 4) + year, time.substr(time.find(", ") + 2, 5), label.version,
                       is_growing ? Phrase{" (în creștere)", " (growing)"}.in(language) : "", label.event.place);
}

}  // namespace

Letter letter_for(const SubscriberSettings& subscriber, const std::string& body, ProductShelf* shelf) {
    const Language language = subscriber.language == "ro" ? Language::romanian : Language::english;
    const Json entry = Json::parse(body);
    Letter letter{text_of(entry, "id"), parse_time("created", text_of(entry, "created"))};
    const Json& event = entry.at("event");
    if (event.is_null()) {
        letter.stamp = entry.at("type") == "alarm" ? Phrase{"ALARMĂ", "ALARM"}.in(language) : "";
        letter.headline = text_in_language(entry.at("notice"), language);
        letter.text = letter.headline + '\n';
        return letter;
    }
    const MapLabel label = label_of_document(event, language);
    letter.stamp = stamp_of(label, language);
    letter.text = fmt::format("{}\n{}\n{}\n", title_of(label, language), origin_text(label.event, language),
                              version_text(label, language));
    if (!member_of(entry, "twin").is_null()) {
        letter.headline = Phrase{"Înregistrare retrasă. Celălalt cutremur din același minut RĂMÂNE VALABIL.",
                                 "This entry is withdrawn. The other earthquake of that minute STILL STANDS."}
                              .in(language);
    } else if (label.status == MapStatus::cancelled) {
        letter.headline =
            Phrase{"Eveniment retras ca fals. Nu acționați.", "Withdrawn as false. Do not act."}.in(language);
    } else if (!member_of(event, "map_problem_details").is_null()) {
        letter.headline =
            Phrase{"Harta anterioară nu mai este valabilă: ", "The last map no longer holds: "}.in(language) +
            text_in_language(event.at("map_problem_details"), language) + '.';
    } else {
        letter.headline = text_in_language(member_of(event.at("latest_map"), "verdict"), language);
        try {
            if (shelf != nullptr) {
                add_places(letter, subscriber, {label.event.id, label.version}, *shelf, language);
            }
        } catch (const std::exception& error) {
            spdlog::warn("{}: a message goes without its places or bulletin: {}", subscriber.title(),
                         shortened(error.what(), 300));
        }
    }
    letter.brief = brief_of(label, member_of(event.at("latest_map"), "mapped_source"), letter, language);
    std::string grave;
    for (const auto& warning : label.warnings) {
        grave += warning.grade() == Grade::grave ? warning.in(language) + '\n' : "";
    }
    letter.text =
        grave + (grave.empty() ? "" : "\n") + letter.headline + "\n\n" + letter.text +
        Phrase{"\nValorile sunt estimări, nu pagube constatate.\n", "\nThese are estimates, not damage seen.\n"}.in(
            language);
    return letter;
}

}  // namespace vshake
