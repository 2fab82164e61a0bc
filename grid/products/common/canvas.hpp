#pragma once

// Drawing on a PNG image or a PDF page, with Cairo and Pango. Units are points, from the top left corner.

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/time.hpp"
#include "grid/products/common/colour_scale.hpp"

namespace vshake {

struct Point {
    double x = 0;
    double y = 0;
};

struct Box {
    double x = 0;
    double y = 0;
    double width = 0;
    double height = 0;

    double right() const { return x + width; }
    double bottom() const { return y + height; }
    Point centre() const { return {x + width / 2, y + height / 2}; }
    Box grown(double margin) const { return {x - margin, y - margin, width + 2 * margin, height + 2 * margin}; }
    bool overlaps(const Box& other) const {
        return x < other.right() && other.x < right() && y < other.bottom() && other.y < bottom();
    }
    bool holds(const Box& other) const {
        return x <= other.x && other.right() <= right() && y <= other.y && other.bottom() <= bottom();
    }
};

/// Lines; when filled, rings by the even-odd rule.
using Path = std::vector<std::vector<Point>>;

Path outline_of(const Box& box);

inline constexpr Colour ink = Colour::of(0x1a1f26);
inline constexpr Colour faint_ink = Colour::of(0x56606b);
inline constexpr Colour paper = Colour::of(0xffffff);

enum class Align { left, centre, right };

struct TextStyle {
    double size = 9;
    Colour colour = ink;
    bool is_bold = false;
    Align align = Align::left;
    int max_lines = 1;  ///< what does not fit ends in an ellipsis
};

/// Text is always plain text, never markup. A canvas stays on the thread that made it.
class Canvas {
public:
    static Canvas image(double width, double height, double pixels_per_point);
    static Canvas pdf_page(double width, double height, const std::string& title, UtcTime created);
    ~Canvas();

    void fill(const Path& path, Colour colour);
    void stroke(const Path& path, Colour colour, double width, bool is_dashed = false);
    /// Runs `draw`, which can then mark nothing outside the box.
    void within(const Box& box, const std::function<void()>& draw);

    /// Sets text in a column of this width, and returns its height.
    double text(Point corner, double width, std::string_view text, const TextStyle& style);
    /// The size that text() would fill.
    Box measure(double width, std::string_view text, const TextStyle& style);
    /// One line with a light edge, to be read over a map.
    void haloed_text(Point corner, std::string_view text, const TextStyle& style);
    /// Centred on the point, and rising to the right like a rubber stamp.
    void slanted_text(Point centre, std::string_view text, const TextStyle& style, double opacity);

    /// The pixels of an image, row by row.
    std::vector<bool> dark_pixels();
    /// The PNG or PDF file. Draw nothing after this.
    std::string finish();

private:
    struct State;
    explicit Canvas(std::unique_ptr<State> state);

    std::unique_ptr<State> state_;
};

}  // namespace vshake
