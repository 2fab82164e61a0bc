#include "server/notify/mail.hpp"

#include <fmt/format.h>
#include <spdlog/spdlog.h>

#include <algorithm>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/geojson_features.hpp"
#include "grid/impact/place_names.hpp"
#include "grid/products/common/wording.hpp"
#include "server/events/documents.hpp"
#include "server/notify/outgoing_news.hpp"
#include "server/notify/short_text.hpp"

namespace vshake {
namespace {

constexpr std::size_t places_in_mail = 10;
constexpr std::size_t facilities_in_mail = 50;
constexpr std::size_t max_bulletins = 4;

std::string place_list(const Impact& impact, DamageLevel level, Language language) {
    std::vector lines{(level == DamageLevel::none ? Phrase{"Cele mai expuse UAT:", "Most exposed places:"}
                                                  : Phrase{"UAT prioritare:", "Places first:"})
                          .in(language)};
    for (const auto& shaken : first_by_priority(impact.places, places_in_mail)) {
        const Place& place = *shaken.place;
        const std::string county = place.country == "RO" && impact.counties.size() > 1 ? " (" + place.county + ')' : "";
        lines.push_back(
            fmt::format("{}. {}{}: {} ({}), {} {}", shaken.priority, name_abroad(language, place.name, place.country),
                        county, roman_numeral(degree_of(shaken.intensity)), intensity_text(shaken.intensity, language),
                        people_text(place.population, language), Phrase{"locuitori", "people"}.in(language)));
        if (const auto& finding = shaken.check.finding) {
            lines.back()
                .append(Phrase{"; constatat: ", "; found: "}.in(language))
                .append(words_for(*finding).in(language));
        }
    }
    return joined(lines, "\n");
}

std::string consequence_list(const Impact& impact, const VerdictBasis& basis, const std::vector<std::string>& counties,
                             Language language) {
    std::vector lines{Phrase{"Consecințe estimate", "Estimated consequences"}.in(language) + " (" +
                      (counties.empty() ? Phrase{"România", "Romania"}.in(language) : joined(counties, ", ")) + "):"};
    for (const auto& [name, range] : consequence_texts(consequences_in_romania(impact.places, basis), language)) {
        lines.push_back(fmt::format("- {}: {}", name, range));
    }
    lines.push_back(consequences_basis(impact.places).in(language));
    return joined(lines, "\n");
}

std::string facility_list(const std::vector<ShakenFacility>& facilities, Language language) {
    if (facilities.empty()) {
        return "";
    }
    std::vector lines{fmt::format(
        "{} ({}):",
        Phrase{"Obiective care probabil și-au depășit pragul", "Facilities that probably passed their thresholds"}.in(
            language),
        facilities.size())};
    for (std::size_t i = 0; i < std::min(facilities.size(), facilities_in_mail); ++i) {
        const ShakenFacility& one = facilities[i];
        lines.push_back(fmt::format("- {}: {} {:.0f}%", join_nonempty({one.name, one.type, one.id}, ", "),
                                    Phrase{"probabilitate", "chance"}.in(language),
                                    100 * std::min(one.probability, 0.99)));
    }
    if (facilities.size() > facilities_in_mail) {
        lines.push_back(Phrase{"Celelalte sunt în pagina hărții, după autentificare.",
                               "The others are on the map's page, once you sign in."}
                            .in(language));
    }
    return joined(lines, "\n");
}

/// Attaches the bulletins, and returns the consequences and the list of places. Gives what it has if a file cannot be
/// read.
std::string add_from_map(const OutgoingNews& words, ProductShelf& shelf, Mail& mail) {
    const VersionId version{words.label.event.id, words.label.version};
    const auto& counties = words.news.now.counties;
    std::string list;
    try {
        const auto map = shelf.open(version);
        auto places = shelf.region_of(version)->places;
        std::erase_if(places, [&](const Place& place) {
            const County* county = county_of(place);
            return !counties.empty() && (county == nullptr || std::ranges::count(counties, county->code) == 0);
        });
        const Impact impact = map->impact_on(places);
        list = consequence_list(impact, map->verdict_basis(), counties, words.language) + "\n\n" +
               place_list(impact, words.news.now.level, words.language);
        const std::string product = words.language == Language::romanian ? "bulletin.pdf" : "bulletin-en.pdf";
        if (counties.empty()) {
            mail.bulletins.push_back({product, shelf.read(version, product)});
        }
        for (const auto& county : first_by_priority(impact.counties, counties.empty() ? 0 : max_bulletins)) {
            const County& known = required_county("county", county.name);
            mail.bulletins.push_back({fmt::format("{}-{}", known.code, product), shelf.read(version, product, &known)});
        }
    } catch (const std::exception& error) {
        spdlog::warn("{}: a mail goes without its places or bulletin: {}", version.key(), shortened(error.what(), 300));
    }
    return list;
}

std::vector<std::string> paragraphs_of(const OutgoingNews& words, ProductShelf* shelf, Mail& mail) {
    const Language language = words.language;
    const Json& action = member_of(words.body, "action");
    std::vector paragraphs{
        join_nonempty({words.opening({}), join_nonempty({words.level(), words.explanation(), words.caveat()}, " "),
                       joined(words.changes(), " "), words.lower_levels(), words.standing_alert(true),
                       words.first_places(places_in_verdict)},
                      "\n"),
        action.is_null() ? "" : action_text(bilingual_text_from_json(action), language), words.link(true)};
    if (words.has_level()) {
        std::vector<std::string> grave;
        for (const auto& warning : words.label.warnings) {
            grave.push_back(warning.grade() == Grade::grave ? warning.in(language) : "");
        }
        paragraphs.insert(paragraphs.end(),
                          {facility_list(words.news.now.facilities, language),
                           shelf == nullptr ? "" : add_from_map(words, *shelf, mail), join_nonempty(grave, "\n")});
    }
    paragraphs.push_back(join_nonempty(
        {title_of(words.label, language), origin_text(words.label.event, language), version_text(words.label, language),
         words.has_level() && !words.news.now.has_findings
             ? Phrase{"Valorile sunt estimări, nu pagube constatate.", "These are estimates, not damage seen."}.in(
                   language)
             : ""},
        "\n"));
    return paragraphs;
}

std::vector<std::string> paragraphs_of_notice(const Json& body, Language language, UtcTime created) {
    const bool is_raised = body.at("type") == "alarm" && member_of(body, "ended").is_null();
    return {
        (is_raised ? Phrase{"ALARMĂ: ", "ALARM: "}.in(language) : "") + text_in_language(body.at("notice"), language),
        text_of(body, "link"), local_time_text(created, language)};
}

}  // namespace

Mail mail_for(const SubscriberSettings& subscriber, const Json& body, UtcTime read_at, ProductShelf* shelf) {
    Mail mail{text_of(body, "id"), parse_time("created", text_of(body, "created")),
              subject_text(subscriber, body, read_at)};
    const auto paragraphs = body.at("event").is_null()
                                ? paragraphs_of_notice(body, language_of(subscriber), mail.created)
                                : paragraphs_of(OutgoingNews(subscriber, body, read_at), shelf, mail);
    mail.text = join_nonempty(paragraphs, "\n\n") + '\n';
    return mail;
}

}  // namespace vshake
