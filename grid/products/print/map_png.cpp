#include "grid/products/print/map_png.hpp"

#include "grid/products/print/map_figure.hpp"
#include "grid/products/print/sheet.hpp"

namespace vshake {
namespace {

constexpr double image_width = 600;
constexpr double image_margin = 16;
constexpr double pixels_per_point = 3;

void draw_below_image_map(Sheet& sheet) {
    draw_symbol_key(sheet.canvas, {sheet.x, sheet.y + 5}, sheet.map, sheet.language);
    sheet.y += symbol_key_height + 9;
    draw_legend(sheet, nullptr);
    draw_warnings(sheet);
    draw_footer(sheet);
}

}  // namespace

std::string make_map_png(const PublishedMap& map, const Region& region, Language language) {
    const double width = image_width - 2 * image_margin;
    const double map_height = std::clamp(full_map_height(map.lattice(), width), width / 3, width * 1.5);
    const Impact impact = map.impact_on(region.places);
    const auto draw_above_image_map = [&](Sheet& sheet) {
        draw_heading(sheet, {"Harta intensității seismice", "Map of shaking intensity"}, impact);
    };
    Canvas scrap = Canvas::image(1, 1, 1);
    const Sheet trial{scrap, map, region, language, image_margin, width};
    const double text_height = height_of(trial, draw_above_image_map) + height_of(trial, draw_below_image_map);

    Canvas canvas = Canvas::image(image_width, text_height + map_height + 2 * image_margin, pixels_per_point);
    Sheet sheet{canvas, map, region, language, image_margin, width, image_margin};
    draw_above_image_map(sheet);
    draw_map(canvas, {sheet.x, sheet.y, width, map_height}, map, region, language);
    sheet.y += map_height;
    draw_below_image_map(sheet);
    return canvas.finish();
}

}  // namespace vshake
