#pragma once

// The parts that map.png and the bulletin share.

#include <string>
#include <vector>

#include "grid/impact/impact.hpp"
#include "grid/products/common/canvas.hpp"
#include "grid/products/common/published_map.hpp"
#include "grid/products/common/wording.hpp"

namespace vshake {

inline constexpr Colour rule_grey = Colour::of(0xc9ced4);
inline constexpr Colour panel_grey = Colour::of(0xf1f3f5);

/// A column on a canvas, filled from the top: each draw_ function starts at `y` and moves it down.
struct Sheet {
    Canvas& canvas;
    const PublishedMap& map;
    const Region& region;
    Language language;
    double x = 0;
    double width = 0;
    double y = 0;

    void write(std::string_view text, const TextStyle& style, double space_after = 0) {
        y += canvas.text({x, y}, width, text, style) + space_after;
    }
};

/// Any stamp as a banner, then the kind of document with its version, the verdict, the origin and grave warnings.
void draw_heading(Sheet& sheet, const Phrase& kind_of_document, const Impact& impact);

/// The degrees in colour and in words, with the people at each if `exposure` is given.
void draw_legend(Sheet& sheet, const Exposure* exposure);

/// Writes the routine warnings, which the heading leaves out.
void draw_warnings(Sheet& sheet);

/// What kind of figures these are, who made them and when, and the credits.
void draw_footer(Sheet& sheet, bool shows_findings = false);

/// How far `draw` would move the sheet down.
double height_of(const Sheet& sheet, const std::function<void(Sheet&)>& draw);

}  // namespace vshake
