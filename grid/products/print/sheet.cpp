#include "grid/products/print/sheet.hpp"

#include <fmt/format.h>

#include <array>

#include "core/base/text.hpp"
#include "core/base/version.hpp"
#include "grid/impact/counties.hpp"
#include "grid/impact/gazetteer.hpp"
#include "grid/products/print/map_figure.hpp"

namespace vshake {
namespace {

constexpr Colour cancelled_red = Colour::of(0xb3141c);
constexpr Colour exercise_blue = Colour::of(0x1f4fa3);
constexpr Colour warning_amber = Colour::of(0xc77700);

bool is_in_banner(const Warning& warning) {
    return warning.code == "cancelled" || warning.code == "exercise" || warning.code == "scenario";
}

bool is_up_front(const Warning& warning) {
    return warning.grade() == Grade::grave && !is_in_banner(warning);
}

void draw_banners(Sheet& sheet) {
    for (const auto& warning : sheet.map.label().warnings) {
        if (is_in_banner(warning)) {
            const Box banner{sheet.x, sheet.y, sheet.width, 21};
            sheet.canvas.fill(outline_of(banner), warning.code == "cancelled" ? cancelled_red : exercise_blue);
            sheet.canvas.text({banner.x, banner.y + 4.6}, banner.width, warning.in(sheet.language),
                              {10, paper, true, Align::centre});
            sheet.y = banner.bottom() + 5;
        }
    }
}

void draw_verdict(Sheet& sheet, const Impact& impact) {
    const Verdict verdict = verdict_of(impact.places, sheet.map.verdict_basis());
    const County* county = find_county(sheet.region.county_code);
    std::string text = verdict.text.in(sheet.language);
    // Bucharest's verdict may name it already.
    if (county != nullptr && !(county->code == "B" && text.find(county->name) != std::string::npos)) {
        text = fmt::format("{}: {}", county->name, text);
    }
    // A cancelled map must not call anyone out, nor one with no places give the all-clear.
    const bool stands = sheet.map.label().status != MapStatus::cancelled && !impact.places.empty();
    const TextStyle style{13, ink, true, Align::left, 3};
    const Box banner{sheet.x, sheet.y, sheet.width, sheet.canvas.measure(sheet.width - 16, text, style).height + 12};
    sheet.canvas.fill(outline_of(banner), stands ? zone_colour(first_degree_of(verdict.level)) : panel_grey);
    sheet.canvas.text({banner.x + 8, banner.y + 6}, banner.width - 16, text, style);
    sheet.y = banner.bottom() + 5;
    if (const auto& action = sheet.region.actions.at(static_cast<std::size_t>(verdict.level));
        stands && !action.english.empty()) {
        sheet.write(action_text(action, sheet.language), {9, ink, true, Align::left, 10}, 5);
    }
}

}  // namespace

void draw_heading(Sheet& sheet, const Phrase& kind_of_document, const Impact& impact) {
    const MapLabel& label = sheet.map.label();
    draw_banners(sheet);
    const std::string version = version_text(label, sheet.language);
    const TextStyle version_style{8.5, ink, true, Align::right};
    sheet.canvas.text({sheet.x, sheet.y}, sheet.width, version, version_style);
    const std::string issuer = sheet.region.issuer.empty() ? "" : " · " + sheet.region.issuer;
    const double room = sheet.width - sheet.canvas.measure(sheet.width, version, version_style).width - 12;
    sheet.y += sheet.canvas.text({sheet.x, sheet.y}, room, kind_of_document.in(sheet.language) + issuer,
                                 {8.5, faint_ink, false, Align::left, 2}) +
               3;
    draw_verdict(sheet, impact);
    MapLabel titled = label;
    if (const auto where = Gazetteer(sheet.region).where(label.event.hypocentre.location)) {
        titled.event.place = where->in(sheet.language);
    }
    sheet.write(title_of(titled, sheet.language), {12, ink, true, Align::left, 2}, 2);
    // Some sources put an id or coordinates where the place's name belongs.
    const std::string& own_name = label.event.place;
    const bool has_own_name =
        own_name != titled.event.place && !own_name.empty() && own_name.find_first_of("0123456789") != 0;
    sheet.write(origin_text(label.event, sheet.language) + (has_own_name ? " · " + label.event.place : ""),
                {8.5, ink, false, Align::left, 2}, 1);
    for (const auto& warning : label.warnings) {
        if (is_up_front(warning)) {
            sheet.write(warning.in(sheet.language), {8, ink, true, Align::left, 3}, 1);
        }
    }
    sheet.y += 6;
}

void draw_legend(Sheet& sheet, const Exposure* exposure) {
    constexpr int highest = 10;
    constexpr double stub_width = 48;
    const Language language = sheet.language;
    const double cell = (sheet.width - stub_width) / highest;
    const double people_y = sheet.y + 33;
    Canvas& canvas = sheet.canvas;
    canvas.text({sheet.x, sheet.y + 2}, stub_width, Phrase{"Intensitate\nMSK-64", "Intensity\nMSK-64"}.in(language),
                {7, ink, true});
    for (int degree = 1; degree <= highest; ++degree) {
        const Box box{sheet.x + stub_width + (degree - 1) * cell, sheet.y, cell, 14};
        canvas.fill(outline_of(box), zone_colour(degree));
        canvas.stroke(outline_of(box), faint_ink, 0.4);
        const std::string numeral = std::string(roman_numeral(degree)) + (degree == highest ? "+" : "");
        canvas.text({box.x, box.y + 1.8}, cell, numeral, {9, degree >= 9 ? paper : ink, true, Align::centre});
        canvas.text({box.x, box.bottom() + 2}, cell, degree_text(degree, language),
                    {5.9, ink, false, Align::centre, 2});
        if (exposure != nullptr) {
            const auto people = degree == highest ? exposure->from(degree) : exposure->at(degree);
            canvas.text({box.x, people_y}, cell, people == 0 ? "–" : people_text(people, language),
                        {8, ink, true, Align::centre});
        }
    }
    if (exposure != nullptr) {
        canvas.text({sheet.x, people_y + 0.8}, stub_width, Phrase{"Locuitori", "People"}.in(language), {7, ink, true});
    }
    sheet.y = people_y + (exposure != nullptr ? 18 : 4);
}

void draw_warnings(Sheet& sheet) {
    std::vector<std::string> lines;
    for (const auto& warning : sheet.map.label().warnings) {
        if (warning.grade() != Grade::grave) {
            lines.push_back("• " + warning.in(sheet.language));
        }
    }
    if (lines.empty()) {
        return;
    }
    Sheet indented = sheet;
    indented.x += 8;
    indented.width -= 8;
    indented.write(Phrase{"De reținut", "Notes"}.in(sheet.language), {8, ink, true}, 1);
    // Many warnings run together, to leave room for the map.
    indented.write(joined(lines, lines.size() > 6 ? " " : "\n"), {7.2, ink, false, Align::left, 20});
    sheet.canvas.fill(outline_of({sheet.x, sheet.y, 2.5, indented.y - sheet.y}), warning_amber);
    sheet.y = indented.y + 7;
}

void draw_footer(Sheet& sheet, bool shows_findings) {
    const Language language = sheet.language;
    const MapLabel& label = sheet.map.label();
    sheet.canvas.stroke({{{sheet.x, sheet.y}, {sheet.x + sheet.width, sheet.y}}}, rule_grey, 0.5);
    sheet.y += 3;
    const Phrase nature = shows_findings ? Phrase{"Doar verificările din teren sunt pagube constatate. Celelalte valori sunt estimări și se pot schimba.",
                            "Only the field checks are damage seen. The other figures are estimates, and may change."}
    : Phrase{"Valorile sunt estimări ale mișcării terenului, nu pagube constatate, și se pot schimba pe măsură ce sosesc date.",
    "These are estimates of ground shaking, not of damage seen, and may change as data arrive."};
    sheet.write(nature.in(language), {6.5, ink, false, Align::left, 2}, 1);
    sheet.write(fmt::format("{} {} · {} {} · vshake {} · {}: {} · {}: Natural Earth",
                            Phrase{"Eveniment", "Event"}.in(language), label.event.id,
                            Phrase{"calculat la", "made"}.in(language), local_time_text(label.created, language),
                            software_version(), Phrase{"Localități", "Places"}.in(language),
                            places_credit(sheet.region, language), Phrase{"Granițe", "Borders"}.in(language)),
                {6, faint_ink, false, Align::left, 2});
}

double height_of(const Sheet& sheet, const std::function<void(Sheet&)>& draw) {
    Canvas scrap = Canvas::image(1, 1, 1);
    Sheet trial{scrap, sheet.map, sheet.region, sheet.language, sheet.x, sheet.width};
    draw(trial);
    return trial.y;
}

}  // namespace vshake
