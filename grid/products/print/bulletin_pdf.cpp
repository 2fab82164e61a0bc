#include "grid/products/print/bulletin_pdf.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/json.hpp"
#include "grid/impact/place_names.hpp"
#include "grid/products/print/map_figure.hpp"
#include "grid/products/print/tables.hpp"

namespace vshake {
namespace {

constexpr std::size_t table_rows = 8;
constexpr std::size_t places_of_county = 30;
constexpr double least_map_height = 170;

void draw_key_facts(Sheet& sheet, const Impact& impact) {
    const Language language = sheet.language;
    const Event& event = sheet.map.label().event;
    const Json& summary = sheet.map.info().at("summary");
    const bool is_whole = sheet.region.county_code.empty();
    const double max_intensity = is_whole ? summary.at("max_intensity").get<double>() : impact.places.at(0).intensity;
    const int degree = is_whole ? summary.at("max_degree").get<int>() : degree_of(max_intensity);
    draw_figures(
        sheet,
        {{Phrase{"Magnitudine", "Magnitude"}.in(language),
          event.magnitude ? event.magnitude_type + ' ' + decimal_text(*event.magnitude, 1, language) : "–"},
         {Phrase{"Adâncime", "Depth"}.in(language), decimal_text(event.hypocentre.depth_km, 0, language) + " km"},
         {Phrase{"Intensitate maximă", "Highest intensity"}.in(language),
          fmt::format("{} ({})", roman_numeral(degree), intensity_text(max_intensity, degree, language)),
          blend(zone_colour(degree), paper, 0.3)},
         {Phrase{"Populație expusă la intensitate ≥ VI", "People at VI or more"}.in(language),
          people_text(impact.exposure.from(6), language)}},
        14.5);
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

void draw_priorities(Sheet& sheet, const Impact& impact, std::size_t county_places) {
    const Phrase places_title{"UAT prioritare", "Places first"};
    if (sheet.region.county_code.empty()) {
        draw_side_by_side(sheet,
                          {{"Județe prioritare", "Counties first"},
                           {{{"intensitate maximă", "highest\nintensity"},
                             {"medie ponderată", "weighted\nmean"},
                             {"populație\nla ≥ VI", "people at\nVI or more"}}},
                           county_rows(impact, sheet.language)},
                          table_of_places(places_title, first_by_priority(impact.places, table_rows), sheet.language));
    } else {
        draw_places_in_two_columns(sheet, places_title, first_by_priority(impact.places, county_places));
    }
    sheet.write(
        (has_findings(impact.places) ? Phrase{"✓ Constatat în teren. ", "✓ Found on the ground. "}.in(sheet.language)
                                     : "") +
            population_note(sheet.region, sheet.language),
        {6.5, faint_ink, false, Align::left, 2}, 6);
}

}  // namespace

std::string make_bulletin_pdf(const PublishedMap& map, const Region& region, Language language) {
    const Impact impact = map.impact_on(region.places);
    Canvas canvas = Canvas::pdf_page(page_width, page_height, title_of(map.label(), language), map.label().created);
    Sheet page{canvas, map, region, language, page_margin, page_width - 2 * page_margin, page_margin};
    draw_heading(page, {"Buletin de intensitate seismică", "Shaking bulletin"}, impact);
    draw_key_facts(page, impact);

    std::size_t county_places = places_of_county;
    const auto draw_below_map = [&](Sheet& sheet) {
        draw_symbol_key(sheet.canvas, {sheet.x, sheet.y + 4}, map, language);
        sheet.y += symbol_key_height + 7;
        draw_legend(sheet, &impact.exposure);
        draw_priorities(sheet, impact, county_places);
        draw_estimates(sheet, impact);
        draw_warnings(sheet);
        draw_footer(sheet, has_findings(impact.places));
    };
    // The map takes whatever room the text leaves. Where that is too little, a county's table gives up some rows.
    const auto room = [&] { return page_height - page_margin - page.y - height_of(page, draw_below_map); };
    double map_height = room();
    if (!region.county_code.empty() && map_height < least_map_height) {
        county_places -= 2 * std::min(static_cast<std::size_t>(std::ceil((least_map_height - map_height) / row_height)),
                                      places_of_county / 3);
        map_height = room();
    }
    draw_map(canvas, {page.x, page.y, page.width, map_height}, map, region, language);
    page.y += map_height;
    draw_below_map(page);
    return canvas.finish();
}

}  // namespace vshake
