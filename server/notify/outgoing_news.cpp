#include "server/notify/outgoing_news.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <string_view>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/domain/quantity.hpp"
#include "core/formats/geojson_features.hpp"
#include "grid/impact/counties.hpp"
#include "grid/products/common/wording.hpp"
#include "server/events/documents.hpp"
#include "server/events/situations.hpp"

namespace vshake {
namespace {

constexpr std::size_t most_county_codes = 3;

News news_in(const SubscriberSettings& subscriber, const Json& body) {
    if (body.contains("news")) {
        return news_from_json(body.at("news"));
    }
    // An earlier release left this message in the outbox.
    const NewsKind kind = body.at("type") == "new"         ? NewsKind::earthquake
                          : body.at("type") == "cancelled" ? NewsKind::cancelled
                                                           : NewsKind::update;
    return {kind, situation_for(subscriber, body.at("event"), nullptr)};
}

bool is_bucharest_alone(const std::vector<std::string>& counties) {
    return counties == std::vector<std::string>{"B"};
}

std::string counties_text(const std::vector<std::string>& counties, Language language) {
    if (counties.size() > most_county_codes) {
        return fmt::format("{} {}", counties.size(), Phrase{"jud.", "counties"}.in(language));
    }
    return is_bucharest_alone(counties) ? std::string(find_county("B")->name) : joined(counties, ", ");
}

/// Those of the subscriber's own counties that are at that level.
std::vector<std::string> counties_at(DamageLevel level, const Situation& situation) {
    auto counties = situation.counties;
    std::erase_if(counties, [&](const std::string& code) {
        const auto own = situation.county_levels.find(code);
        return (own == situation.county_levels.end() ? situation.level : own->second) != level;
    });
    return counties;
}

/// A map's highest intensity may lie where nobody lives, and must not seem to contradict the level.
std::string_view numeral_of(const Situation& situation) {
    return roman_numeral(situation.level == DamageLevel::heavy
                             ? situation.degree
                             : std::min(situation.degree, first_degree_of(situation.level)));
}

/// The bare word "damage" does not say which level is meant, so it gets its degree.
std::string level_text(DamageLevel level, Language language) {
    return words_for(level).in(language) + (level == DamageLevel::damage ? " (VII)" : "");
}

}  // namespace

std::string join_nonempty(std::vector<std::string> parts, std::string_view separator) {
    std::erase(parts, "");
    return joined(parts, separator);
}

OutgoingNews::OutgoingNews(const SubscriberSettings& subscriber, const Json& given_body, UtcTime read_at)
    : body(given_body),
      language(language_of(subscriber)),
      label(label_of_document(body.at("event"), language)),
      news(news_in(subscriber, body)),
      read_at_(read_at) {}

bool OutgoingNews::has_level() const {
    return news.kind != NewsKind::cancelled && member_of(body.at("event"), "map_problem_details").is_null();
}

std::string OutgoingNews::magnitude_text(const Event& event) const {
    return 'M' + (event.magnitude ? decimal_text(*event.magnitude, 1, language) : "?");
}

std::string OutgoingNews::opening(Opening with) const {
    constexpr std::array<Phrase, 4> kinds{
        {{"CUTREMUR", "EARTHQUAKE"}, {"REPLICĂ", "AFTERSHOCK"}, {"ACTUALIZARE", "UPDATE"}, {"ANULAT:", "CANCELLED:"}}};
    const bool is_first = news.kind == NewsKind::earthquake || news.kind == NewsKind::aftershock;
    const std::string mark = stamp_of({.event = label.event}, language);
    std::string text = (mark.empty() ? "" : mark + ": ") + in_words(kinds.at(static_cast<std::size_t>(news.kind)));
    if (!is_first && news.is_aftershock && with.names_aftershock) {
        text += in_words({" replica", " aftershock"});
    }
    text += ' ' + magnitude_text(label.event);
    // A first magnitude is often a few tenths off, so the estimated one is shown only if it differs by more than that.
    if (const Json& mapped = member_of(member_of(body.at("event").at("latest_map"), "mapped_source"), "magnitude");
        with.has_estimated_magnitude && has_level() && !news.now.observed_level && mapped.is_number() &&
        std::abs(mapped.get<double>() - label.event.magnitude.value_or(0)) >= 0.45) {
        text += fmt::format(" ({} {})", in_words({"estimat", "estimated"}), decimal_text(mapped, 1, language));
    }
    text += in_words(is_first ? Phrase{" la ", " at "} : Phrase{" de la ", " of "}) +
            short_time_text(label.event.time, read_at_, language);
    const bool says_where =
        with.has_epicentre && !label.event.place.empty() && (is_first || news.has(Change::location));
    return text + (says_where ? ", " + label.event.place : "") + '.';
}

std::string OutgoingNews::level() const {
    if (!member_of(body, "twin").is_null()) {
        return in_words({"Înregistrare retrasă. Celălalt cutremur din același minut RĂMÂNE VALABIL.",
                         "This entry is withdrawn. The other earthquake of that minute STILL STANDS."});
    }
    if (!has_level()) {
        return in_words(news.kind == NewsKind::cancelled
                            ? Phrase{"Eveniment retras ca fals.", "Withdrawn as false."}
                            : Phrase{"Harta anterioară nu mai este valabilă.", "The last map no longer holds."});
    }
    const Situation& now = news.now;
    const std::string damage = in_words(words_for(now.level));
    std::string text;
    if (now.observed_level) {
        text = in_words({"NECONFIRMAT: ", "UNCONFIRMED: "}) + damage + in_words({" posibile", " possible"});
    } else if (now.level == DamageLevel::none) {
        text = in_words(news.standing_alert && news.is_aftershock
                            ? Phrase{"nu se așteaptă avarii noi", "no new damage expected"}
                            : Phrase{"nu se așteaptă avarii", "no damage expected"});
    } else if (now.is_found) {
        text = damage + in_words({" constatate", " found"});
    } else {
        text = (news.standing_alert && news.is_aftershock ? in_words({"noi ", "further "}) : "") + damage +
               in_words(now.level == DamageLevel::slight ? Phrase{" posibile", " possible"}
                                                         : Phrase{" probabile", " likely"});
    }
    if (now.level_in_romania) {
        text.insert(0, in_words({"În afara țării: ", "Abroad: "}));
    } else if (now.counties.empty()) {
        text.front() = static_cast<char>(std::toupper(text.front()));
    } else {
        text.insert(0, counties_text(counties_at(now.level, now), language) + ": ");
    }
    return fmt::format("{} ({}).", text, numeral_of(now));
}

std::string OutgoingNews::lower_levels() const {
    const Situation& now = news.now;
    std::vector<std::string> sentences;
    if (now.level_in_romania) {
        sentences.push_back(in_words({"România: ", "Romania: "}) + level_text(*now.level_in_romania, language) + '.');
    }
    for (const auto lower : {DamageLevel::damage, DamageLevel::slight, DamageLevel::none}) {
        if (const auto counties = counties_at(lower, now); lower < now.level && !counties.empty()) {
            sentences.push_back(counties_text(counties, language) + ": " + level_text(lower, language) + '.');
        }
    }
    return has_level() ? joined(sentences, " ") : "";
}

std::string OutgoingNews::explanation() const {
    if (news.kind == NewsKind::cancelled) {
        return "";
    }
    if (!has_level()) {
        return in_words({"Cauza: ", "The cause: "}) +
               text_in_language(body.at("event").at("map_problem_details"), language) + '.';
    }
    if (!news.now.observed_level) {
        return "";
    }
    return fmt::format(
        "{}: {}; {}: {}.", in_words({"Agenția", "Agency"}), in_words(words_for(level_above(news.now.level))),
        in_words(news.now.has_findings ? Phrase{"observațiile", "observations"} : Phrase{"stațiile", "stations"}),
        in_words(words_for(*news.now.observed_level)));
}

bool OutgoingNews::is_unsure() const {
    // These warnings do not make an estimate unsure: either every first map has them, or the message already says the
    // same in other words.
    constexpr std::array<std::string_view, 8> no_doubt{
        "exercise",         "scenario",          "cancelled",           "still_growing",
        "magnitude_raised", "magnitude_lowered", "verdict_unconfirmed", "magnitude_lower_bound"};
    return std::ranges::any_of(label.warnings, [&](const Warning& warning) {
        return warning.grade() == Grade::grave && !means_no_observations(warning) &&
               std::ranges::count(no_doubt, warning.code) == 0;
    });
}

std::string OutgoingNews::caveat() const {
    if (!has_level() || news.now.observed_level || news.now.is_found) {
        return "";
    }
    if (is_unsure()) {
        return in_words({"Estimare nesigură.", "Unsure estimate."});
    }
    if (news.kind != NewsKind::update && (!news.now.has_observations || news.now.is_growing)) {
        return in_words({"Primă estimare.", "First estimate."});
    }
    if (news.now.is_growing) {
        return in_words({"Valorile pot crește.", "Values may still rise."});
    }
    return news.now.has_observations ? "" : in_words({"Preliminar.", "Preliminary."});
}

std::string OutgoingNews::earlier_figures() const {
    const Situation& before = news.before.value();
    std::vector<std::string> figures;
    if (before.counties != news.now.counties || news.has(Change::merged)) {
        return "";  // those figures were about other counties, or about one of two events
    }
    if (before.level != news.now.level) {
        figures.push_back(level_text(before.level, language));
    } else if (news.has(Change::confirmation) && before.observed_level) {
        figures.push_back(in_words({"neconfirmat", "unconfirmed"}));
    } else if (before.is_found && !news.now.is_found) {
        figures.push_back(in_words({"constatare în teren", "a field finding"}));
    } else if (news.has(Change::intensity)) {
        figures.push_back(in_words({"intensitatea ", "intensity "}) + std::string(numeral_of(before)));
    }
    if (magnitude_text(before.event) != magnitude_text(news.now.event)) {
        figures.push_back(magnitude_text(before.event));
    }
    return figures.empty() ? "" : in_words({"Era: ", "Was: "}) + joined(figures, ", ") + '.';
}

std::string OutgoingNews::observations_text() const {
    if (!news.now.has_observations) {
        return in_words({"Datele măsurate au fost retrase.", "The measured data are withdrawn."});
    }
    // The word "observations" could be taken for damage that someone has seen.
    const bool has_stations = body.at("event").at("latest_map").at("summary").at("stations_used") > 0;
    return in_words(has_stations ? Phrase{"Acum cu date din stații.", "Now with station data."}
                                 : Phrase{"Acum cu date din raportări.", "Now with reports."});
}

std::vector<std::string> OutgoingNews::changes() const {
    if (news.kind != NewsKind::update || !news.before || !has_level()) {
        return {};
    }
    const Situation& now = news.now;
    std::vector<std::string> sentences;
    const auto add = [&](bool applies, const Phrase& sentence) {
        if (applies) {
            sentences.push_back(in_words(sentence));
        }
    };
    add(news.has(Change::restored), {"Anularea a fost retrasă.", "It is no longer cancelled."});
    add(news.has(Change::separated), {"Este un cutremur separat.", "It is a separate earthquake."});
    add(news.has(Change::merged), {"Două anunțuri erau același cutremur.", "Two events were one earthquake."});
    add(news.has(Change::kind), now.event.kind == EventKind::actual
                                    ? Phrase{"Cutremurul este real.", "The earthquake is real."}
                                    : Phrase{"Cutremurul nu este real.", "The earthquake is not real."});
    add(news.has(Change::mapping), {"Are din nou hartă.", "It has a map again."});
    add(news.has(Change::facilities) && now.facilities.empty(),
        {"Niciun obiectiv nu mai este peste prag.", "No facility is past its threshold now."});
    const std::string figures = earlier_figures();
    add(!figures.empty(), {figures, figures});
    add(news.has(Change::first_place), {"Alte priorități.", "New priorities."});
    for (const auto& [code, level] : news.changed_county_levels) {
        if (now.counties.empty() && news.before->level != now.level) {
            break;  // the national level's change implies these, and the room is needed for the places
        }
        sentences.push_back(fmt::format("{}: {}, {} {}.", find_county(code)->name, level_text(level, language),
                                        in_words({"era", "was"}),
                                        level_text(news.before->county_levels.at(code), language)));
    }
    add(news.has(Change::location), {"Localizare corectată.", "Location revised."});
    if (news.has(Change::observations) && sentences.empty() && !now.observed_level) {
        sentences.push_back(observations_text());
    }
    return sentences;
}

std::string OutgoingNews::standing_alert(bool with_level) const {
    if (!news.standing_alert || member_of(member_of(body, "twin"), "id") == news.standing_alert->event.id) {
        return "";
    }
    const std::string time = short_time_text(news.standing_alert->event.time, read_at_, language);
    const Situation& other = *news.standing_alert;
    const std::string level =
        with_level && other.level != DamageLevel::none
            ? fmt::format(" ({}{})", in_words(words_for(other.level)),
                          other.observed_level ? in_words({", neconfirmat", ", unconfirmed"}) : "")
            : "";
    return language == Language::romanian ? fmt::format("Alerta de la {}{} rămâne.", time, level)
                                          : fmt::format("The {} alert{} stands.", time, level);
}

std::string OutgoingNews::first_places(std::size_t most) const {
    std::vector<std::string> names;
    for (const auto& name : news.now.first_places) {
        if (names.size() < most && has_level() && !is_bucharest_alone(news.now.counties)) {
            names.push_back(name.in(language));
        }
    }
    return names.empty()
               ? ""
               : in_words(news.now.is_found ? Phrase{"Unde: ", "Where: "} : Phrase{"Prioritar: ", "Priority: "}) +
                     joined(names, ", ") + '.';
}

std::string OutgoingNews::facilities(std::size_t most_names) const {
    const auto& facilities = news.now.facilities;
    if (facilities.empty() || !has_level()) {
        return "";
    }
    if (most_names == 0) {
        return fmt::format("{}: {}.", in_words({"Obiective probabil peste prag", "Facilities likely past threshold"}),
                           facilities.size());
    }
    std::vector<std::string> names;
    for (std::size_t i = 0; i < std::min(most_names, facilities.size()); ++i) {
        names.push_back(facilities[i].name);
    }
    const std::size_t more = facilities.size() - names.size();
    return fmt::format("{}: {}{}.", in_words({"Probabil peste prag", "Likely past threshold"}), joined(names, ", "),
                       more == 0 ? "" : fmt::format(" +{}", more));
}

std::string OutgoingNews::link(bool with_event) const {
    const std::string whole = text_of(body, "link");
    return with_event ? whole : page_link(whole.substr(0, whole.find("/#")), "", news.now.counties);
}

}  // namespace vshake
