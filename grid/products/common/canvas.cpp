#include "grid/products/common/canvas.hpp"

#include <cairo-pdf.h>
#include <pango/pangocairo.h>

#include <array>
#include <cmath>
#include <stdexcept>

#include "core/base/version.hpp"

namespace vshake {

template <auto Release>
struct Releaser {
    void operator()(auto* object) const { Release(object); }
};

template <typename T, auto Release>
using Owned = std::unique_ptr<T, Releaser<Release>>;

namespace {

using Layout = Owned<PangoLayout, g_object_unref>;

constexpr double unlimited_width = -1;

cairo_status_t append_bytes(void* file, const unsigned char* bytes, unsigned length) {
    static_cast<std::string*>(file)->append(reinterpret_cast<const char*>(bytes), length);
    return CAIRO_STATUS_SUCCESS;
}

void require_cairo(cairo_status_t status) {
    if (status != CAIRO_STATUS_SUCCESS) {
        throw std::runtime_error(std::string("cannot draw: ") + cairo_status_to_string(status));
    }
}

void set_colour(cairo_t* cairo, Colour colour, double opacity = 1) {
    cairo_set_source_rgba(cairo, colour.red / 255.0, colour.green / 255.0, colour.blue / 255.0, opacity);
}

void trace(cairo_t* cairo, const Path& path) {
    cairo_new_path(cairo);
    for (const auto& line : path) {
        cairo_new_sub_path(cairo);
        for (const auto& point : line) {
            cairo_line_to(cairo, point.x, point.y);
        }
    }
}

/// With no font at all, Pango goes on and draws boxes of absurd size, or nothing: a stamp would be lost.
void require_font(PangoContext* fonts) {
    const Owned<PangoFontDescription, pango_font_description_free> wanted(
        pango_font_description_from_string("DejaVu Sans 9"));
    if (!Owned<PangoFont, g_object_unref>(pango_context_load_font(fonts, wanted.get()))) {
        throw std::runtime_error("cannot draw: no font is installed; install the package fonts-dejavu-core");
    }
}

Box size_of(const Layout& layout) {
    int width = 0;
    int height = 0;
    pango_layout_get_size(layout.get(), &width, &height);
    return {0, 0, pango_units_to_double(width), pango_units_to_double(height)};
}

}  // namespace

struct Canvas::State {
    std::string file;  // first, so that it outlives the surface that writes to it
    Owned<cairo_surface_t, cairo_surface_destroy> surface;
    Owned<cairo_t, cairo_destroy> cairo;
    Owned<PangoContext, g_object_unref> fonts;

    Layout lay_out(double width, std::string_view text, const TextStyle& style) const {
        Layout layout(pango_layout_new(fonts.get()));
        const Owned<PangoFontDescription, pango_font_description_free> font(
            pango_font_description_from_string(style.is_bold ? "DejaVu Sans Bold" : "DejaVu Sans"));
        pango_font_description_set_absolute_size(font.get(), style.size * PANGO_SCALE);
        pango_layout_set_font_description(layout.get(), font.get());
        const Owned<char, g_free> valid(g_utf8_make_valid(std::string(text).c_str(), -1));
        pango_layout_set_text(layout.get(), valid.get(), -1);
        constexpr std::array alignments{PANGO_ALIGN_LEFT, PANGO_ALIGN_CENTER, PANGO_ALIGN_RIGHT};
        pango_layout_set_alignment(layout.get(), alignments.at(static_cast<std::size_t>(style.align)));
        if (width != unlimited_width) {
            pango_layout_set_width(layout.get(), pango_units_from_double(width));
            pango_layout_set_wrap(layout.get(), PANGO_WRAP_WORD_CHAR);
            pango_layout_set_height(layout.get(), -style.max_lines);
            pango_layout_set_ellipsize(layout.get(), PANGO_ELLIPSIZE_END);
        }
        return layout;
    }
};

Path outline_of(const Box& box) {
    return {{{box.x, box.y}, {box.right(), box.y}, {box.right(), box.bottom()}, {box.x, box.bottom()}, {box.x, box.y}}};
}

Canvas::Canvas(std::unique_ptr<State> state) : state_(std::move(state)) {
    state_->cairo.reset(cairo_create(state_->surface.get()));
    cairo_t* cairo = state_->cairo.get();
    require_cairo(cairo_status(cairo));
    set_colour(cairo, paper);
    cairo_paint(cairo);
    cairo_set_fill_rule(cairo, CAIRO_FILL_RULE_EVEN_ODD);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);

    // Unhinted, text takes the same room at any scale.
    state_->fonts.reset(pango_cairo_create_context(cairo));
    const Owned<cairo_font_options_t, cairo_font_options_destroy> options(cairo_font_options_create());
    cairo_font_options_set_hint_metrics(options.get(), CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options.get(), CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_antialias(options.get(), CAIRO_ANTIALIAS_GRAY);
    pango_cairo_context_set_font_options(state_->fonts.get(), options.get());
    pango_context_set_round_glyph_positions(state_->fonts.get(), FALSE);
    require_font(state_->fonts.get());
}

Canvas::~Canvas() = default;

Canvas Canvas::image(double width, double height, double pixels_per_point) {
    auto state = std::make_unique<State>();
    state->surface.reset(cairo_image_surface_create(CAIRO_FORMAT_RGB24, static_cast<int>(width * pixels_per_point),
                                                    static_cast<int>(height * pixels_per_point)));
    cairo_surface_set_device_scale(state->surface.get(), pixels_per_point, pixels_per_point);
    return Canvas(std::move(state));
}

Canvas Canvas::pdf_page(double width, double height, const std::string& title, UtcTime created) {
    auto state = std::make_unique<State>();
    state->surface.reset(cairo_pdf_surface_create_for_stream(append_bytes, &state->file, width, height));
    const auto describe = [&](cairo_pdf_metadata_t key, const std::string& value) {
        const Owned<char, g_free> valid(g_utf8_make_valid(value.c_str(), -1));
        cairo_pdf_surface_set_metadata(state->surface.get(), key, valid.get());
    };
    describe(CAIRO_PDF_METADATA_TITLE, title);
    describe(CAIRO_PDF_METADATA_CREATOR, "vshake " + std::string(software_version()));
    describe(CAIRO_PDF_METADATA_CREATE_DATE, format_time(std::chrono::floor<std::chrono::seconds>(created)));
    return Canvas(std::move(state));
}

void Canvas::fill(const Path& path, Colour colour) {
    cairo_t* cairo = state_->cairo.get();
    trace(cairo, path);
    set_colour(cairo, colour);
    cairo_fill(cairo);
}

void Canvas::stroke(const Path& path, Colour colour, double width, bool is_dashed) {
    cairo_t* cairo = state_->cairo.get();
    trace(cairo, path);
    set_colour(cairo, colour);
    cairo_set_line_width(cairo, width);
    const std::array dashes{3 * width, 1.5 * width};
    cairo_set_dash(cairo, dashes.data(), is_dashed ? 2 : 0, 0);
    cairo_stroke(cairo);
    cairo_set_dash(cairo, nullptr, 0, 0);
}

void Canvas::within(const Box& box, const std::function<void()>& draw) {
    cairo_t* cairo = state_->cairo.get();
    cairo_save(cairo);
    trace(cairo, outline_of(box));
    cairo_clip(cairo);
    draw();
    cairo_restore(cairo);
}

double Canvas::text(Point corner, double width, std::string_view text, const TextStyle& style) {
    cairo_t* cairo = state_->cairo.get();
    const Layout layout = state_->lay_out(width, text, style);
    set_colour(cairo, style.colour);
    cairo_move_to(cairo, corner.x, corner.y);
    pango_cairo_show_layout(cairo, layout.get());
    return size_of(layout).height;
}

Box Canvas::measure(double width, std::string_view text, const TextStyle& style) {
    return size_of(state_->lay_out(width, text, style));
}

void Canvas::haloed_text(Point corner, std::string_view text, const TextStyle& style) {
    cairo_t* cairo = state_->cairo.get();
    cairo_new_path(cairo);
    cairo_move_to(cairo, corner.x, corner.y);
    pango_cairo_layout_path(cairo, state_->lay_out(unlimited_width, text, style).get());
    set_colour(cairo, paper, 0.8);
    cairo_set_line_width(cairo, style.size / 4);
    cairo_stroke(cairo);
    this->text(corner, unlimited_width, text, style);
}

void Canvas::slanted_text(Point centre, std::string_view text, const TextStyle& style, double opacity) {
    cairo_t* cairo = state_->cairo.get();
    const Layout layout = state_->lay_out(unlimited_width, text, {style.size, style.colour, true, Align::centre});
    const Box size = size_of(layout);
    cairo_save(cairo);
    cairo_translate(cairo, centre.x, centre.y);
    cairo_rotate(cairo, -0.45);
    cairo_new_path(cairo);
    cairo_move_to(cairo, -size.width / 2, -size.height / 2);
    pango_cairo_layout_path(cairo, layout.get());
    set_colour(cairo, style.colour, opacity);
    cairo_set_fill_rule(cairo, CAIRO_FILL_RULE_WINDING);
    cairo_fill(cairo);
    cairo_restore(cairo);
}

std::vector<bool> Canvas::dark_pixels() {
    cairo_surface_t* surface = state_->surface.get();
    require_cairo(cairo_status(state_->cairo.get()));
    cairo_surface_flush(surface);
    std::vector<bool> dark;
    for (int row = 0; row < cairo_image_surface_get_height(surface); ++row) {
        const auto* pixels = reinterpret_cast<const std::uint32_t*>(cairo_image_surface_get_data(surface) +
                                                                    row * cairo_image_surface_get_stride(surface));
        for (int column = 0; column < cairo_image_surface_get_width(surface); ++column) {
            dark.push_back(Colour::of(pixels[column]).green < 128);
        }
    }
    return dark;
}

std::string Canvas::finish() {
    cairo_surface_t* surface = state_->surface.get();
    require_cairo(cairo_status(state_->cairo.get()));
    if (cairo_surface_get_type(surface) == CAIRO_SURFACE_TYPE_IMAGE) {
        require_cairo(cairo_surface_write_to_png_stream(surface, append_bytes, &state_->file));
    }
    cairo_surface_finish(surface);
    require_cairo(cairo_surface_status(surface));
    return std::move(state_->file);
}

}  // namespace vshake
