#pragma once

// The figures that the bulletin and the situation report share.

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "grid/products/print/sheet.hpp"

namespace vshake {

// An A4 page, in points.
inline constexpr double page_width = 595.28;
inline constexpr double page_height = 841.89;
inline constexpr double page_margin = 32;
inline constexpr double row_height = 11.3;
inline constexpr TextStyle section_style{8.8, ink, true};

struct Figure {
    std::string name;
    std::string value;
    Colour background = panel_grey;
};

/// Draws a row of boxes, each with a small name over a large value.
void draw_figures(Sheet& sheet, const std::vector<Figure>& figures, double value_size);

/// Draws a thin line across the sheet.
void draw_rule(Sheet& sheet, Colour colour);

/// A name, an intensity shown in its colour, and two figures.
struct TableRow {
    std::string name;
    double intensity = 0;
    std::string detail;
    std::string people;
    std::optional<DamageLevel> finding;  ///< it is shown in place of the detail
};

struct Table {
    Phrase title;
    std::array<Phrase, 3> headings;
    std::vector<TableRow> rows;
};

Table table_of_places(const Phrase& title, const std::vector<ShakenPlace>& places, Language language);
void draw_side_by_side(Sheet& sheet, const Table& left, const Table& right);
/// Draws the places as one table in two columns.
void draw_places_in_two_columns(Sheet& sheet, const Phrase& title, const std::vector<ShakenPlace>& places);

/// The ranges of the consequences and the chances of deaths, with what they rest on.
void draw_estimates(Sheet& sheet, const Impact& impact);

}  // namespace vshake
