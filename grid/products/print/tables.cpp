#include "grid/products/print/tables.hpp"

#include <fmt/format.h>

#include "grid/impact/casualties.hpp"
#include "grid/impact/place_names.hpp"
#include "grid/products/print/map_figure.hpp"

namespace vshake {
namespace {

constexpr double gutter = 14;

void draw_table(Sheet& sheet, const Table& table) {
    const auto& [title, headings, rows] = table;
    constexpr double column = 48;
    const double first_x = sheet.x + sheet.width - 3 * column;
    Canvas& canvas = sheet.canvas;
    canvas.text({sheet.x, sheet.y + 4}, first_x - sheet.x, title.in(sheet.language), section_style);
    for (std::size_t i = 0; i < headings.size(); ++i) {
        canvas.text({first_x + i * column, sheet.y}, column, headings.at(i).in(sheet.language),
                    {6.2, faint_ink, false, i == 2 ? Align::right : Align::centre, 2});
    }
    sheet.y += 16.5;
    draw_rule(sheet, ink);
    for (const auto& row : rows) {
        const double y = sheet.y + 1.2;
        const int degree = degree_of(row.intensity);
        canvas.text({sheet.x, y}, first_x - sheet.x, row.name, {7.6});
        canvas.fill(outline_of({first_x + 1, sheet.y + 0.8, column - 2, row_height - 1.6}), zone_colour(degree));
        canvas.text({first_x, y}, column,
                    fmt::format("{} ({})", roman_numeral(degree), intensity_text(row.intensity, sheet.language)),
                    {7.6, degree >= 9 ? paper : ink, true, Align::centre});
        if (row.finding) {
            canvas.fill(outline_of({first_x + column, sheet.y + 0.8, column + 6, row_height - 1.6}),
                        zone_colour(first_degree_of(*row.finding)));
            canvas.text({first_x + column, y + 1}, column + 6, "✓ " + words_for(*row.finding).in(sheet.language),
                        {6, ink, false, Align::centre});
        } else {
            canvas.text({first_x + column, y}, column, row.detail, {7.6, ink, false, Align::centre});
        }
        canvas.text({first_x + 2 * column, y}, column, row.people, {7.6, ink, false, Align::right});
        sheet.y += row_height;
        draw_rule(sheet, rule_grey);
    }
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
    const auto levels = casualty_levels(impact.places, sheet.map.verdict_basis());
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

void draw_figures(Sheet& sheet, const std::vector<Figure>& figures, double value_size) {
    constexpr double gap = 6;
    Box box{sheet.x, sheet.y, (sheet.width + gap) / figures.size() - gap, 20.5 + value_size};
    for (const auto& figure : figures) {
        sheet.canvas.fill(outline_of(box), figure.background);
        sheet.canvas.text({box.x + 7, box.y + 4}, box.width - 10, figure.name, {6.3});
        sheet.canvas.text({box.x + 7, box.y + 14}, box.width - 10, figure.value, {value_size, ink, true});
        box.x += box.width + gap;
    }
    sheet.y = box.bottom() + 7;
}

void draw_rule(Sheet& sheet, Colour colour) {
    sheet.canvas.stroke({{{sheet.x, sheet.y}, {sheet.x + sheet.width, sheet.y}}}, colour, 0.4);
}

Table table_of_places(const Phrase& title, const std::vector<ShakenPlace>& places, Language language) {
    Table table{title,
                {{{"\nintensitate", "\nintensity"},
                  {"interval probabil (90%)", "likely range (90%)"},
                  {"\nlocuitori", "\npeople"}}}};
    const bool has_one_county = std::ranges::all_of(
        places, [&](const ShakenPlace& one) { return one.place->county == places[0].place->county; });
    for (const auto& town : places) {
        const County* county = has_one_county ? nullptr : county_of(*town.place);
        table.rows.push_back(
            {fmt::format("{}. {}{}", town.priority, name_abroad(language, town.place->name, town.place->country),
                         county == nullptr || county->code == "B" ? "" : fmt::format(" ({})", county->code)),
             town.intensity, intensity_text(town.low, language) + " – " + intensity_text(town.high, language),
             people_text(town.place->population, language), town.check.finding});
    }
    return table;
}

void draw_side_by_side(Sheet& sheet, const Table& left, const Table& right) {
    Sheet left_half = sheet;
    left_half.width = (sheet.width - gutter) / 2;
    Sheet right_half = left_half;
    right_half.x += left_half.width + gutter;
    draw_table(left_half, left);
    draw_table(right_half, right);
    sheet.y = std::max(left_half.y, right_half.y) + 3;
}

void draw_places_in_two_columns(Sheet& sheet, const Phrase& title, const std::vector<ShakenPlace>& places) {
    Table left = table_of_places(title, places, sheet.language);
    const auto middle = left.rows.begin() + (std::ssize(left.rows) + 1) / 2;
    const Table right{{"", ""}, left.headings, {middle, left.rows.end()}};
    left.rows.erase(middle, left.rows.end());
    draw_side_by_side(sheet, left, right);
}

void draw_estimates(Sheet& sheet, const Impact& impact) {
    const Language language = sheet.language;
    // A cancelled map must not call for help.
    if (sheet.map.label().status == MapStatus::cancelled) {
        return;
    }
    const County* county = find_county(sheet.region.county_code);
    sheet.write(Phrase{"Consecințe estimate: ", "Estimated consequences: "}.in(language) +
                    (county == nullptr ? Phrase{"România", "Romania"}.in(language) : std::string(county->name)),
                section_style, 3);
    const auto texts = consequence_texts(consequences_in_romania(impact.places, sheet.map.verdict_basis()), language);
    Box box{sheet.x, sheet.y, (sheet.width + 4) / texts.size() - 4, 14};
    for (const auto& [name, range] : texts) {
        sheet.canvas.fill(outline_of(box), panel_grey);
        sheet.canvas.text({box.x + 4, box.y + 3}, box.width - 8, name, {7});
        sheet.canvas.text({box.x + 4, box.y + 2}, box.width - 8, range, {8.2, ink, true, Align::right});
        box.x += box.width + 4;
    }
    sheet.y = box.bottom() + 2;
    sheet.write(consequences_basis(impact.places).in(language), {6.5, faint_ink, false, Align::left, 3}, 5);
    draw_casualties(sheet, impact);
}

}  // namespace vshake
