#include "grid/products/tiles.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <map>
#include <mutex>
#include <numbers>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "grid/numerics/gdal_support.hpp"
#include "grid/products/common/canvas.hpp"
#include "grid/products/common/wording.hpp"

namespace vshake {
namespace {

// A palette makes the file several times smaller and quicker to pack. Entry 0 is transparent; then comes the scale,
// and then a coarser, darker copy of it for the stamp.
constexpr int scale_entries = 199;  // puts each whole degree of intensity on an entry
constexpr int entries_per_shade = 4;
constexpr int first_shade = 1 + scale_entries;

using TilePixels = std::vector<std::uint8_t>;

double lon_of_tile(int z, double x) {
    return std::ldexp(x, -z) * 360 - 180;
}

double lat_of_tile(int z, double y) {
    return std::atan(std::sinh(std::numbers::pi * (1 - 2 * std::ldexp(y, -z)))) * 180 / std::numbers::pi;
}

/// Spreads the palette evenly from the first stop to the last.
class PaletteScale {
public:
    explicit PaletteScale(const ColourScale& scale)
        : scale_(scale),
          start_(position(scale.stops.front().value)),
          step_((position(scale.stops.back().value) - start_) / (scale_entries - 1)) {}

    /// A value that is not a number is transparent.
    std::uint8_t entry_of(double value) const {
        const double steps = (position(value) - start_) / step_;
        return std::isnan(steps) ? 0 : static_cast<std::uint8_t>(std::clamp(steps, 0.0, scale_entries - 1.0) + 1.5);
    }

    GDALColorTable palette() const {
        GDALColorTable table;
        const auto add = [&](Colour colour, short alpha) {
            const GDALColorEntry entry{colour.red, colour.green, colour.blue, alpha};
            table.SetColorEntry(table.GetColorEntryCount(), &entry);
        };
        add({}, 0);
        for (int step = 0; step < scale_entries; ++step) {
            add(colour_at(step), 255);
        }
        for (int step = 0; step < scale_entries; step += entries_per_shade) {
            add(blend(colour_at(step), {}, 0.4), 255);
        }
        return table;
    }

private:
    double position(double value) const { return scale_.is_logarithmic ? std::log(value) : value; }
    Colour colour_at(int step) const {
        return scale_.at(scale_.is_logarithmic ? std::exp(start_ + step * step_) : start_ + step * step_);
    }

    const ColourScale& scale_;
    double start_;
    double step_;
};

/// Where a row or a column of pixels falls between two rows or columns of nodes.
struct Between {
    int node = -1;  ///< -1 off the map
    float share = 0;
};

Between between_nodes(double position, int nodes) {
    if (position < -0.5 || position > nodes - 0.5) {
        return {};
    }
    const double held = std::clamp(position, 0.0, nodes - 1.0);
    const int node = std::min(static_cast<int>(held), nodes - 2);
    return {node, static_cast<float>(held - node)};
}

TilePixels paint_tile(const Lattice& lattice, const Raster& raster, const PaletteScale& scale, int z, int x, int y) {
    std::array<Between, tile_side_pixels> columns;
    for (int i = 0; i < tile_side_pixels; ++i) {
        const double lon = lon_of_tile(z, x + (i + 0.5) / tile_side_pixels);
        columns.at(i) = between_nodes(lattice.column_of(lon), lattice.columns);
    }
    TilePixels pixels(std::size_t{tile_side_pixels} * tile_side_pixels);
    for (int j = 0; j < tile_side_pixels; ++j) {
        const double lat = lat_of_tile(z, y + (j + 0.5) / tile_side_pixels);
        const Between row = between_nodes(lattice.row_of(lat), lattice.rows);
        for (int i = 0; i < tile_side_pixels && row.node >= 0; ++i) {
            if (const Between column = columns[i]; column.node >= 0) {
                const float* north = &raster[lattice.index(column.node, row.node)];
                const float* south = north + lattice.columns;
                const float upper = north[0] + column.share * (north[1] - north[0]);
                const float lower = south[0] + column.share * (south[1] - south[0]);
                pixels[j * tile_side_pixels + i] = scale.entry_of(upper + row.share * (lower - upper));
            }
        }
    }
    return pixels;
}

/// Drawn once for each of the few stamps.
const std::vector<bool>& stamp_mask(const std::string& stamp) {
    static std::mutex mutex;
    static std::map<std::string, std::vector<bool>> masks;
    const std::lock_guard lock(mutex);
    if (!masks.contains(stamp)) {
        Canvas canvas = Canvas::image(tile_side_pixels, tile_side_pixels, 1);
        canvas.slanted_text({tile_side_pixels / 2.0, tile_side_pixels / 2.0}, stamp, {15, Colour{}, true}, 1);
        masks[stamp] = canvas.dark_pixels();
    }
    return masks.at(stamp);
}

std::string encode_tile(TilePixels& pixels, GDALColorTable palette, const std::string& comment) {
    start_gdal();
    const GDALDatasetUniquePtr image(GetGDALDriverManager()->GetDriverByName("MEM")->Create(
        "", tile_side_pixels, tile_side_pixels, 1, GDT_Byte, nullptr));
    require_gdal(image != nullptr, "make a tile");
    GDALRasterBand& band = *image->GetRasterBand(1);
    band.SetColorTable(&palette);
    require_gdal(band.RasterIO(GF_Write, 0, 0, tile_side_pixels, tile_side_pixels, pixels.data(), tile_side_pixels,
                               tile_side_pixels, GDT_Byte, 0, 0, nullptr) == CE_None,
                 "fill a tile");
    CPLStringList options;
    options.SetNameValue("ZLEVEL", "2");
    options.SetNameValue("COMMENT", comment.empty() ? nullptr : comment.c_str());
    const MemoryFile file("png");
    GDALDatasetUniquePtr written(GetGDALDriverManager()->GetDriverByName("PNG")->CreateCopy(
        file.path(), image.get(), FALSE, options.List(), nullptr, nullptr));
    close_written(std::move(written), "write a tile");
    return file.content();
}

}  // namespace

bool is_valid_tile(int z, int x, int y) {
    return z >= 0 && z <= max_tile_zoom && std::min(x, y) >= 0 && std::max(x, y) < (1 << z);
}

bool is_tile_outside(const Lattice& lattice, int z, int x, int y) {
    const Bounds map = lattice.pixel_bounds();
    return lon_of_tile(z, x) >= map.east || lon_of_tile(z, x + 1.0) <= map.west || lat_of_tile(z, y) <= map.south ||
           lat_of_tile(z, y + 1.0) >= map.north;
}

const std::string& empty_tile() {
    static const std::string tile = [] {
        TilePixels pixels(std::size_t{tile_side_pixels} * tile_side_pixels);
        GDALColorTable palette;
        const GDALColorEntry transparent{};
        palette.SetColorEntry(0, &transparent);
        return encode_tile(pixels, palette, "");
    }();
    return tile;
}

std::string make_tile(const Lattice& lattice, const Field& field, std::string_view layer, int z, int x, int y,
                      const MapLabel& label) {
    const TileLayer* found = find_tile_layer(layer);
    if (found == nullptr) {
        throw InputError("layer", fmt::format("{} is not a tile layer", in_quotes(layer)));
    }
    if (!is_valid_tile(z, x, y)) {
        throw InputError(
            "tile", fmt::format("is {}/{}/{}; z must be 0 to {}, and x and y 0 to 2^z - 1", z, x, y, max_tile_zoom));
    }
    if (is_tile_outside(lattice, z, x, y)) {
        return empty_tile();
    }
    const PaletteScale scale(found->colours);
    TilePixels pixels = paint_tile(lattice, found->band == 1 ? field.value : field.sigma, scale, z, x, y);
    if (const std::string stamp = stamp_of(label, Language::english); !stamp.empty()) {
        const auto& mask = stamp_mask(stamp_of(label, Language::romanian) + '\n' + stamp);
        for (std::size_t i = 0; i < pixels.size(); ++i) {
            if (mask[i]) {
                pixels[i] = first_shade + std::max(pixels[i] - 1, 0) / entries_per_shade;
            }
        }
    }
    return encode_tile(pixels, scale.palette(), summary_line(label));
}

}  // namespace vshake
