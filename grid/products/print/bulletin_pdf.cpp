#include "grid/products/print/bulletin_pdf.hpp"

#include <fmt/format.h>

#include "core/base/json.hpp"
#include "grid/impact/casualties.hpp"
#include "grid/impact/place_names.hpp"
#include "grid/products/print/map_figure.hpp"
#include "grid/products/print/sheet.hpp"

namespace vshake {
namespace {

constexpr double page_width = 595.28;
constexpr double page_height = 841.89;
constexpr double page_margin = 32;
constexpr double gutter = 14;
constexpr std::size_t table_rows = 8;
constexpr std::size_t county_table_rows = 15;
constexpr double row_height = 11.3;
constexpr TextStyle section_style{8.8, ink, true};

void draw_key_facts(Sheet& sheet, const Impact& impact) {
    const Language language = sheet.language;
    const Event& event = sheet.map.label().event;
    const Json& summary = sheet.map.info().at("summary");
    const bool is_whole = sheet.region.county_code.empty();
    const double max_intensity = is_whole ? summary.at("max_intensity").get<double>() : impact.places.at(0).intensity;
    const int degree = is_whole ? summary.at("max_degree").get<int>() : degree_of(max_intensity);
    const std::array<std::pair<Phrase, std::string>, 4> facts{{
        {{"Magnitudine", "Magnitude"},
         event.magnitude ? event.magnitude_type + ' ' + decimal_text(*event.magnitude, 1, language) : "–"},
        {{"Adâncime", "Depth"}, decimal_text(event.hypocentre.depth_km, 0, language) + " km"},
        {{"Intensitate maximă", "Highest intensity"},
         fmt::format("{} ({})", roman_numeral(degree), intensity_text(max_intensity, degree, language))},
        {{"Populație expusă la intensitate ≥ VI", "People at VI or more"},
         people_text(impact.exposure.from(6), language)},
    }};
    constexpr double gap = 6;
    Box box{sheet.x, sheet.y, (sheet.width + gap) / facts.size() - gap, 35};
    for (std::size_t i = 0; i < facts.size(); ++i) {
        sheet.canvas.fill(outline_of(box), i == 2 ? blend(zone_colour(degree), paper, 0.3) : panel_grey);
        sheet.canvas.text({box.x + 7, box.y + 4}, box.width - 10, facts.at(i).first.in(language), {6.3});
        sheet.canvas.text({box.x + 7, box.y + 14}, box.width - 10, facts.at(i).second, {14.5, ink, true});
        box.x += box.width + gap;
    }
    sheet.y = box.bottom() + 7;
}

/// A name, an intensity shown in its colour, and two figures.
struct TableRow {
    std::string name;
    double intensity = 0;
    std::string detail;
    std::string people;
};

void draw_table(Sheet& sheet, const Phrase& title, const std::array<Phrase, 3>& headings,
                const std::vector<TableRow>& rows) {
    constexpr double column = 48;
    const double first_x = sheet.x + sheet.width - 3 * column;
    Canvas& canvas = sheet.canvas;
    const auto rule = [&](Colour colour) {
        canvas.stroke({{{sheet.x, sheet.y}, {sheet.x + sheet.width, sheet.y}}}, colour, 0.4);
    };
    canvas.text({sheet.x, sheet.y + 4}, first_x - sheet.x, title.in(sheet.language), section_style);
    for (std::size_t i = 0; i < headings.size(); ++i) {
        canvas.text({first_x + i * column, sheet.y}, column, headings.at(i).in(sheet.language),
                    {6.2, faint_ink, false, i == 2 ? Align::right : Align::centre, 2});
    }
    sheet.y += 16.5;
    rule(ink);
    for (const auto& row : rows) {
        const double y = sheet.y + 1.2;
        const int degree = degree_of(row.intensity);
        canvas.text({sheet.x, y}, first_x - sheet.x, row.name, {7.6});
        canvas.fill(outline_of({first_x + 1, sheet.y + 0.8, column - 2, row_height - 1.6}), zone_colour(degree));
        canvas.text({first_x, y}, column,
                    fmt::format("{} ({})", roman_numeral(degree), intensity_text(row.intensity, sheet.language)),
                    {7.6, degree >= 9 ? paper : ink, true, Align::centre});
        canvas.text({first_x + column, y}, column, row.detail, {7.6, ink, false, Align::centre});
        canvas.text({first_x + 2 * column, y}, column, row.people, {7.6, ink, false, Align::right});
        sheet.y += row_height;
        rule(rule_grey);
    }
}

std::vector<TableRow> county_rows(const Impact& impact, Language language) {
    std::vector<TableRow> rows;
    for (const auto& county : first_by_priority(impact.counties, table_rows)) {
        if (degree_of(county.max_intensity) == 1) {
            continue;
        }
        rows.push_back({fmt::format("{}. {}", county.priority, name_abroad(language, county.name, county.country)),
                        county.max_intensity, intensity_text(county.mean_intensity, language),
                        people_text(county.exposure.from(6), language)});
    }
    return rows;
}

/// Lists the places whose priority is from `first` to `last`.
std::vector<TableRow> town_rows(const Impact& impact, std::size_t first, std::size_t last, Language language) {
    std::vector<TableRow> rows;
    for (const auto& town : first_by_priority(impact.places, last)) {
        if (std::cmp_greater_equal(town.priority, first)) {
            rows.push_back(
                {fmt::format("{}. {}", town.priority, name_abroad(language, town.place->name, town.place->country)),
                 town.intensity, intensity_text(town.low, language) + " – " + intensity_text(town.high, language),
                 people_text(town.place->population, language)});
        }
    }
    return rows;
}

void draw_tables(Sheet& sheet, const Impact& impact) {
    Sheet left = sheet;
    left.width = (sheet.width - gutter) / 2;
    Sheet right = left;
    right.x += left.width + gutter;
    const Phrase places_title{"UAT prioritare", "Places first"};
    const std::array<Phrase, 3> place_headings{{{"\nintensitate", "\nintensity"},
                                                {"interval probabil (90%)", "likely range (90%)"},
                                                {"\nlocuitori", "\npeople"}}};
    if (sheet.region.county_code.empty()) {
        draw_table(left, {"Județe prioritare", "Counties first"},
                   {{{"intensitate maximă", "highest\nintensity"},
                     {"medie ponderată", "weighted\nmean"},
                     {"populație\nla ≥ VI", "people at\nVI or more"}}},
                   county_rows(impact, sheet.language));
        draw_table(right, places_title, place_headings, town_rows(impact, 1, table_rows, sheet.language));
    } else {
        const std::size_t rows = std::min(county_table_rows, (impact.places.size() + 1) / 2);
        draw_table(left, places_title, place_headings, town_rows(impact, 1, rows, sheet.language));
        draw_table(right, {"", ""}, place_headings, town_rows(impact, rows + 1, 2 * rows, sheet.language));
    }
    sheet.y = std::max(left.y, right.y) + 3;
    sheet.write(population_note(sheet.region, sheet.language), {6.5, faint_ink, false, Align::left, 2}, 6);
}

std::string percent_text(double probability) {
    return probability < 0.01 ? "< 1%" : probability > 0.99 ? "> 99%" : fmt::format("{:.0f}%", 100 * probability);
}

void draw_casualties(Sheet& sheet, const Impact& impact) {
    constexpr std::array colours{Colour::of(0x2e9e4f), Colour::of(0xf2cf00), Colour::of(0xf28500),
                                 Colour::of(0xd0202a)};
    constexpr std::array<Phrase, 4> words{{{"Fără decese", "No deaths"},
                                           {"1 – 99", "1 – 99"},
                                           {"100 – 999", "100 – 999"},
                                           {"1.000 sau peste", "1,000 or more"}}};
    sheet.write(Phrase{"Numărul deceselor: probabilitatea fiecărui nivel", "Deaths: the probability of each level"}.in(
                    sheet.language),
                section_style, 3);
    const auto levels = casualty_levels(impact.places);
    Box bar{sheet.x, sheet.y + 11, (sheet.width + gutter) / levels.size() - gutter, 5};
    for (std::size_t i = 0; i < levels.size(); ++i) {
        const double probability = levels.at(i).probability;
        sheet.canvas.text({bar.x, sheet.y}, bar.width, words.at(i).in(sheet.language), {7.6});
        sheet.canvas.text({bar.x, sheet.y}, bar.width, percent_text(probability), {7.6, ink, true, Align::right});
        sheet.canvas.fill(outline_of(bar), blend(colours.at(i), paper, 0.85));
        sheet.canvas.fill(outline_of({bar.x, bar.y, bar.width * probability, bar.height}), colours.at(i));
        bar.x += bar.width + gutter;
    }
    sheet.y = bar.bottom() + 3;
    sheet.write(casualty_caveat_text(sheet.language), {6.5, faint_ink, false, Align::left, 3}, 7);
}

}  // namespace

std::string make_bulletin_pdf(const PublishedMap& map, const Region& region, Language language) {
    const Impact impact = assess_impact(map.lattice(), map.field(Quantity::intensity), region.places);
    Canvas canvas = Canvas::pdf_page(page_width, page_height, title_of(map.label(), language), map.label().created);
    Sheet page{canvas, map, region, language, page_margin, page_width - 2 * page_margin, page_margin};
    draw_heading(page, {"Buletin de intensitate seismică", "Shaking bulletin"}, impact);
    draw_key_facts(page, impact);

    const auto draw_below_map = [&](Sheet& sheet) {
        draw_symbol_key(sheet.canvas, {sheet.x, sheet.y + 4}, map, language);
        sheet.y += symbol_key_height + 7;
        draw_legend(sheet, &impact.exposure);
        draw_tables(sheet, impact);
        if (region.county_code.empty()) {
            draw_casualties(sheet, impact);
        }
        draw_warnings(sheet);
        draw_footer(sheet);
    };
    // The map takes whatever room the text leaves.
    const double map_height = page_height - page_margin - page.y - height_of(page, draw_below_map);
    draw_map(canvas, {page.x, page.y, page.width, map_height}, map, region, language);
    page.y += map_height;
    draw_below_map(page);
    return canvas.finish();
}

}  // namespace vshake
