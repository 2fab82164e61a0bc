#include "grid/products/print/situation_pdf.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "core/base/text.hpp"
#include "grid/products/print/map_figure.hpp"
#include "grid/products/print/tables.hpp"

namespace vshake {
namespace {

constexpr std::size_t aftershocks_named = 5;
constexpr std::size_t places_named_in_line = 12;
constexpr TextStyle paragraph_style{7.8, ink, false, Align::left, 3};

/// Joins the names, and counts those that were left out.
std::string with_rest(const std::vector<std::string>& names, std::size_t total, Language language) {
    return joined(names, "; ") +
           (total > names.size() ? fmt::format("; {} {}.", Phrase{"și încă", "and"}.in(language),
                                               fmt::to_string(total - names.size()) + Phrase{"", " more"}.in(language))
                                 : ".");
}

std::string name_on(const Sheet& sheet, const PlaceName& place) {
    return sheet.region.county_code.empty() ? fmt::format("{} ({})", place.name, place.county_code) : place.name;
}

void draw_aftershocks(Sheet& sheet, const FieldSituation& situation) {
    const Language language = sheet.language;
    auto named = situation.aftershocks;
    sheet.write(
        fmt::format("{}: {}",
                    Phrase{"Replici și alte cutremure în zonă", "Aftershocks and later earthquakes there"}.in(language),
                    named.size()),
        section_style, 1);
    // One whose size is still unknown may be the largest.
    std::ranges::stable_sort(named, std::greater(), [](const Aftershock& one) {
        return std::pair(one.checked_places > 0, one.event.magnitude.value_or(10));
    });
    named.resize(std::min(named.size(), aftershocks_named));
    std::vector<std::string> texts;
    texts.reserve(named.size());
    for (const auto& [event, level, checked_places] : named) {
        texts.push_back(fmt::format(
            "M{} {} {} ({}{})", event.magnitude ? decimal_text(*event.magnitude, 1, language) : "?",
            Phrase{"la", "at"}.in(language), short_time_text(event.time, situation.time, language),
            level ? Phrase{"estimare: ", "estimate: "}.in(language) + words_for(*level).in(language)
                  : Phrase{"fără hartă", "no map"}.in(language),
            checked_places == 0
                ? ""
                : fmt::format(", {}: {}", Phrase{"UAT verificate separat", "places checked under it"}.in(language),
                              checked_places)));
    }
    sheet.write(texts.empty()
                    ? Phrase{"Niciuna nu a ajuns la acest server.", "None has reached this server."}.in(language)
                    : with_rest(texts, situation.aftershocks.size(), language),
                paragraph_style, 7);
}

void draw_tally(Sheet& sheet, const FieldSituation& situation, const std::vector<ShakenPlace>& unchecked) {
    const Language language = sheet.language;
    sheet.write(Phrase{"Verificări în teren: numărul de UAT", "Field checks: the number of places"}.in(language),
                section_style, 3);
    std::vector<Figure> figures;
    for (const auto level : {DamageLevel::heavy, DamageLevel::damage, DamageLevel::slight, DamageLevel::none}) {
        const auto count =
            std::ranges::count_if(situation.checks, [&](const Check& one) { return one.state.finding == level; });
        figures.push_back({words_for(level).in(language), fmt::to_string(count),
                           count == 0 ? panel_grey : blend(zone_colour(first_degree_of(level)), paper, 0.3)});
    }
    figures.push_back(
        {Phrase{"echipă trimisă", "team sent"}.in(language),
         fmt::to_string(std::ranges::count_if(situation.checks, [](const Check& one) { return !one.state.finding; }))});
    figures.push_back({Phrase{"neverificate", "unchecked"}.in(language), fmt::to_string(unchecked.size())});
    draw_figures(sheet, figures, 12);
}

void draw_unconfirmed(Sheet& sheet, const FieldSituation& situation) {
    std::vector<std::string> names;
    for (std::size_t i = 0; i < std::min(situation.unconfirmed.size(), places_named_in_line); ++i) {
        names.push_back(
            fmt::format("{}: {}", name_on(sheet, situation.unconfirmed[i].place), situation.unconfirmed[i].reports));
    }
    if (!names.empty()) {
        sheet.write(Phrase{"NECONFIRMAT. Populația raportează avarii grave (număr de raportări) la ",
                           "UNCONFIRMED. The public reports heavy damage (number of reports) at "}
                            .in(sheet.language) +
                        with_rest(names, situation.unconfirmed.size(), sheet.language),
                    {7.8, ink, true, Align::left, 4}, 6);
    }
}

/// The gravest come first, and a team that has not yet reported goes before a place that was found undamaged.
std::vector<const StandingCheck*> in_order_of_concern(const FieldSituation& situation, const Impact& impact) {
    std::map<std::pair<double, double>, int> priorities;
    for (const auto& shaken : impact.places) {
        priorities[{shaken.place->location.lon, shaken.place->location.lat}] = shaken.priority;
    }
    std::vector<const StandingCheck*> checks;
    std::ranges::transform(situation.checks, std::back_inserter(checks), [](const auto& check) { return &check; });
    std::ranges::stable_sort(checks, {}, [&](const StandingCheck* one) {
        return std::pair(one->state.finding ? -2 * static_cast<int>(*one->state.finding) : -1,
                         priorities[{one->place.location.lon, one->place.location.lat}]);
    });
    return checks;
}

void draw_checks(Sheet& sheet, const FieldSituation& situation, const std::vector<const StandingCheck*>& checks,
                 double bottom) {
    constexpr double name_width = 125;
    constexpr double state_width = 105;
    constexpr double time_width = 62;
    constexpr TextStyle note_style{7, ink, false, Align::left, 3};
    const Language language = sheet.language;
    const double note_x = sheet.x + name_width + state_width + time_width;
    const double note_width = sheet.x + sheet.width - note_x;
    std::size_t drawn = 0;
    for (const StandingCheck* check : checks) {
        const auto& [finding, awaits_team] = check->state;
        const std::string note =
            !situation.shows_notes ? ""
                                   : check->by + (check->note.empty() ? "" : ": ") + replaced(check->note, "\n", " · ");
        const double height = std::max(row_height, sheet.canvas.measure(note_width, note, note_style).height + 2.4);
        if (sheet.y + height + row_height > bottom) {
            break;
        }
        draw_rule(sheet, drawn++ == 0 ? ink : rule_grey);
        const double y = sheet.y + 1.2;
        const Box state{sheet.x + name_width, sheet.y + 0.8, state_width - 5, row_height - 1.6};
        sheet.canvas.text({sheet.x, y}, name_width - 4, name_on(sheet, check->place), {7.6});
        sheet.canvas.fill(outline_of(state), finding ? zone_colour(first_degree_of(*finding)) : panel_grey);
        sheet.canvas.text({state.x, y}, state.width,
                          finding ? words_for(*finding).in(language) +
                                        (awaits_team ? Phrase{" + echipă", " + team"}.in(language) : "")
                                  : Phrase{"echipă trimisă", "team sent"}.in(language),
                          {7.6, ink, true, Align::centre});
        sheet.canvas.text({note_x - time_width, y}, time_width, short_time_text(check->time, situation.time, language),
                          {7});
        sheet.canvas.text({note_x, y}, note_width, note, note_style);
        sheet.y += height;
    }
    if (drawn < checks.size()) {
        sheet.write(
            fmt::format("{}: {}.",
                        Phrase{"Alte verificări, în pagina hărții", "Further checks, on the map's page"}.in(language),
                        checks.size() - drawn),
            {7, faint_ink});
    }
    sheet.y += 6;
}

void draw_unchecked(Sheet& sheet, const std::vector<ShakenPlace>& unchecked, std::size_t rows) {
    const Language language = sheet.language;
    if (unchecked.empty()) {
        sheet.write(Phrase{"Nu a rămas nicio UAT neverificată.", "No place is left unchecked."}.in(language),
                    section_style, 6);
        return;
    }
    draw_places_in_two_columns(sheet, {"De verificat", "To check next"}, first_by_priority(unchecked, 2 * rows));
    std::size_t count = 0;
    std::int64_t people = 0;
    for (const auto& shaken : unchecked) {
        count += degree_of(shaken.intensity) >= 6 ? 1 : 0;
        people += degree_of(shaken.intensity) >= 6 ? shaken.place->population : 0;
    }
    sheet.write(
        fmt::format("{}: {} ({}: {}).",
                    Phrase{"UAT neverificate la intensitate ≥ VI", "Unchecked places at VI or more"}.in(language),
                    count, Phrase{"locuitori", "people"}.in(language), people_text(people, language)),
        paragraph_style, 6);
}

}  // namespace

std::string make_situation_pdf(const PublishedMap& map, const Region& region, const FieldSituation& situation,
                               Language language) {
    const Impact impact = assess_impact(map.lattice(), map.field(Quantity::intensity), region.places,
                                        {situation.checks.begin(), situation.checks.end()});
    std::vector<ShakenPlace> unchecked;
    std::ranges::copy_if(impact.places, std::back_inserter(unchecked), [](const ShakenPlace& one) {
        return county_of(*one.place) != nullptr && !one.check.is_checked();
    });
    Canvas canvas = Canvas::pdf_page(page_width, page_height, title_of(map.label(), language), situation.time);
    Sheet page{canvas, map, region, language, page_margin, page_width - 2 * page_margin, page_margin};
    page.write(Phrase{"Raport de situație la ", "Situation report of "}.in(language) +
                   local_time_text(situation.time, language),
               {11, ink, true}, 4);
    if (situation.is_map_outdated) {
        page.write(
            Phrase{"ATENȚIE: datele de acum ale cutremurului nu au hartă. Estimările de mai jos provin din date mai "
                   "vechi.",
                   "WARNING: the earthquake's present data have no map. The estimates below are from earlier data."}
                .in(language),
            {9, ink, true, Align::left, 2}, 4);
    }
    draw_heading(page, {"Estimarea hărții", "The map's estimate"}, impact);
    draw_aftershocks(page, situation);
    draw_estimates(page, impact);
    draw_tally(page, situation, unchecked);
    draw_unconfirmed(page, situation);

    // The checks take the room that they need, but leave some rows for what is unchecked. That then takes the rest.
    constexpr std::size_t least_rows = 5;
    const auto draw_end = [&](Sheet& sheet, std::size_t rows) {
        draw_unchecked(sheet, unchecked, rows);
        draw_footer(sheet, true);
    };
    const double bottom =
        page_height - page_margin - height_of(page, [&](Sheet& sheet) { draw_end(sheet, least_rows); });
    draw_checks(page, situation, in_order_of_concern(situation, impact), bottom - 6);
    draw_end(page, least_rows + static_cast<std::size_t>(std::max(bottom - page.y, 0.0) / row_height));
    return canvas.finish();
}

}  // namespace vshake
