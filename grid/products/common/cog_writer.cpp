// The tags are those of TIFF 6.0 and OGC GeoTIFF 1.1. The order of the file, and the bytes around each tile, are those
// that GDAL documents for its COG driver.

#include "grid/products/common/cog_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "grid/numerics/parallel.hpp"
#include "grid/products/common/fast_deflate.hpp"

namespace vshake {
namespace {

static_assert(std::endian::native == std::endian::little, "numbers are copied into a little-endian file as they are");

constexpr int cog_tile_side = 256;
/// Halving would make a file a third larger, for levels that readers can as well resample.
constexpr int overview_step = 8;
constexpr std::size_t band_count = 2;
constexpr std::size_t values_per_tile_row = band_count * cog_tile_side;

/// The whole raster, or one of its overviews.
struct Image {
    int columns = 0;
    int rows = 0;
    std::vector<std::string> tiles;  ///< compressed, row by row
    std::vector<std::uint32_t> tile_offsets;

    int tiles_across() const { return (columns + cog_tile_side - 1) / cog_tile_side; }
    int tiles_down() const { return (rows + cog_tile_side - 1) / cog_tile_side; }
};

/// The node under the centre of a pixel, along one axis.
int node_under(int pixel, int pixels, int nodes) {
    return static_cast<int>((2 * std::int64_t{pixel} + 1) * nodes / (2 * std::int64_t{pixels}));
}

/// Each pixel of an overview has the values of the node under its centre.
Field overview_of(const Lattice& lattice, const Field& field, const Image& image) {
    Field overview;
    for (int row = 0; row < image.rows; ++row) {
        for (int column = 0; column < image.columns; ++column) {
            const std::size_t node = lattice.index(node_under(column, image.columns, lattice.columns),
                                                   node_under(row, image.rows, lattice.rows));
            overview.value.push_back(field.value[node]);
            overview.sigma.push_back(field.sigma[node]);
        }
    }
    return overview;
}

/// Each value is stored as the difference of its bits from its western neighbour's: TIFF's predictor 2. On rounded
/// values that packs as well as the floating-point predictor.
std::string packed_tile(const Field& pixels, const Image& image, int tile) {
    const int left = tile % image.tiles_across() * cog_tile_side;
    const int top = tile / image.tiles_across() * cog_tile_side;
    const std::size_t width = std::min(cog_tile_side, image.columns - left);
    const auto bits_of = [](float value) { return std::bit_cast<std::uint32_t>(value); };
    std::vector<std::uint32_t> differences(values_per_tile_row * cog_tile_side);
    for (int row = 0; row < std::min(cog_tile_side, image.rows - top); ++row) {
        const std::size_t start = static_cast<std::size_t>(top + row) * image.columns + left;
        const float* values = &pixels.value[start];
        const float* sigmas = &pixels.sigma[start];
        std::uint32_t* target = &differences[row * values_per_tile_row];
        target[0] = bits_of(values[0]);
        target[1] = bits_of(sigmas[0]);
        for (std::size_t i = 1; i < width; ++i) {
            target[band_count * i] = bits_of(values[i]) - bits_of(values[i - 1]);
            target[band_count * i + 1] = bits_of(sigmas[i]) - bits_of(sigmas[i - 1]);
        }
    }
    return fast_deflate(std::as_bytes(std::span(differences)), DeflateWrapper::zlib);
}

std::vector<Image> packed_images(const Lattice& lattice, const Field& field) {
    std::vector<Image> images;
    const auto is_small = [](const Image& image) { return std::max(image.columns, image.rows) <= 2 * cog_tile_side; };
    for (int factor = 1; images.empty() || !is_small(images.back()); factor *= overview_step) {
        Image image{(lattice.columns + factor - 1) / factor, (lattice.rows + factor - 1) / factor};
        const int tile_count = image.tiles_across() * image.tiles_down();
        image.tiles.resize(tile_count);
        image.tile_offsets.resize(tile_count);
        const Field overview = factor == 1 ? Field() : overview_of(lattice, field, image);
        parallel_for(tile_count, [&](std::size_t tile) {
            image.tiles[tile] = packed_tile(factor == 1 ? field : overview, image, static_cast<int>(tile));
        });
        images.push_back(std::move(image));
    }
    return images;
}

template <typename Number>
std::string bytes_of(const std::vector<Number>& numbers) {
    return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)};
}

std::string as_long(std::size_t number) {
    return bytes_of(std::vector{static_cast<std::uint32_t>(number)});
}

struct Tag {
    std::uint16_t number;
    std::uint16_t type;
    std::size_t count;
    std::string values;
};

Tag text_tag(std::uint16_t number, const std::string& text) {
    return {number, 2, text.size() + 1, text + '\0'};
}

Tag short_tag(std::uint16_t number, const std::vector<std::uint16_t>& values) {
    return {number, 3, values.size(), bytes_of(values)};
}

Tag long_tag(std::uint16_t number, const std::vector<std::uint32_t>& values) {
    return {number, 4, values.size(), bytes_of(values)};
}

Tag double_tag(std::uint16_t number, const std::vector<double>& values) {
    return {number, 12, values.size(), bytes_of(values)};
}

std::vector<Tag> tags_of(const Image& image) {
    std::vector<std::uint32_t> sizes(image.tiles.size());
    std::ranges::transform(image.tiles, sizes.begin(), [](const std::string& tile) { return tile.size(); });
    return {
        long_tag(256, {static_cast<std::uint32_t>(image.columns)}),  // ImageWidth
        long_tag(257, {static_cast<std::uint32_t>(image.rows)}),     // ImageLength
        short_tag(258, {32, 32}),                                    // BitsPerSample
        short_tag(259, {8}),                                         // Compression: DEFLATE
        short_tag(262, {1}),                                         // PhotometricInterpretation: black is zero
        short_tag(277, {band_count}),                                // SamplesPerPixel
        short_tag(284, {1}),                                         // PlanarConfiguration: interleaved
        short_tag(317, {2}),                                         // Predictor
        short_tag(322, {cog_tile_side}),                             // TileWidth
        short_tag(323, {cog_tile_side}),                             // TileLength
        long_tag(324, image.tile_offsets),                           // TileOffsets
        long_tag(325, sizes),                                        // TileByteCounts
        short_tag(338, {0}),                                         // ExtraSamples: no alpha
        short_tag(339, {3, 3}),                                      // SampleFormat: floating point
    };
}

std::vector<Tag> georeference(const Lattice& lattice) {
    const Bounds edges = lattice.pixel_bounds();
    return {
        double_tag(33550, {lattice.step_deg(), lattice.step_deg(), 0}),  // ModelPixelScale
        double_tag(33922, {0, 0, 0, edges.west, edges.north, 0}),        // ModelTiepoint
        short_tag(34735, {1,    1, 0, 4,                                 // GeoKeyDirectory, with four keys:
                          1024, 0, 1, 2,                                 // the model is geographic,
                          1025, 0, 1, 1,                                 // a pixel is an area,
                          2048, 0, 1, 4326,                              // the system is WGS 84,
                          2054, 0, 1, 9102}),                            // and angles are degrees.
    };
}

/// Appends a directory, followed by the values that do not fit inside it.
void append_directory(std::string& file, std::vector<Tag> tags, bool is_last) {
    constexpr std::size_t entry_bytes = 12;
    constexpr std::size_t inline_bytes = 4;
    std::ranges::sort(tags, {}, &Tag::number);
    file += bytes_of(std::vector{static_cast<std::uint16_t>(tags.size())});
    const std::size_t values_start = file.size() + entry_bytes * tags.size() + sizeof(std::uint32_t);
    std::string values;
    for (const auto& tag : tags) {
        file += bytes_of(std::vector{tag.number, tag.type}) + as_long(tag.count);
        if (tag.values.size() <= inline_bytes) {
            file += tag.values + std::string(inline_bytes - tag.values.size(), '\0');
        } else {
            file += as_long(values_start + values.size());
            values += tag.values + std::string(tag.values.size() % 2, '\0');  // offsets must be even
        }
    }
    file += as_long(is_last ? 0 : values_start + values.size()) + values;
}

/// All that comes before the first tile. Its length does not depend on the tiles' offsets.
std::string head_of(const std::vector<Image>& images, const std::vector<Tag>& description) {
    const std::string layout =
        "LAYOUT=IFDS_BEFORE_DATA\nBLOCK_ORDER=ROW_MAJOR\nBLOCK_LEADER=SIZE_AS_UINT4\n"
        "BLOCK_TRAILER=LAST_4_BYTES_REPEATED\nKNOWN_INCOMPATIBLE_EDITION=NO\n ";
    std::string notice = fmt::format("GDAL_STRUCTURAL_METADATA_SIZE={:06} bytes\n{}", layout.size(), layout);
    notice.append(notice.size() % 2, '\0');
    constexpr std::size_t header_bytes = 8;
    std::string head = "II" + bytes_of(std::vector<std::uint16_t>{42}) + as_long(header_bytes + notice.size()) + notice;
    const std::vector<Tag> overview_mark{long_tag(254, {1})};  // NewSubfileType: a reduced image
    for (const Image& image : images) {
        auto tags = tags_of(image);
        std::ranges::copy(&image == images.data() ? description : overview_mark, std::back_inserter(tags));
        append_directory(head, std::move(tags), &image == &images.back());
    }
    return head;
}

}  // namespace

std::string write_cog(const Lattice& lattice, const Field& field, const std::string& software,
                      const std::string& gdal_metadata) {
    std::vector<Image> images = packed_images(lattice, field);
    std::vector<Tag> description = georeference(lattice);
    description.push_back(text_tag(305, software));
    description.push_back(text_tag(42112, gdal_metadata));

    // The smallest overview goes first. Each tile has its size before it, and its last four bytes again after it.
    std::string file(head_of(images, description).size(), '\0');
    for (auto image = images.rbegin(); image != images.rend(); ++image) {
        for (std::size_t i = 0; i < image->tiles.size(); ++i) {
            const std::string& tile = image->tiles[i];
            file += as_long(tile.size());
            image->tile_offsets[i] = file.size();
            file.append(tile).append(tile, tile.size() - 4);
        }
    }
    std::ranges::copy(head_of(images, description), file.begin());
    return file;
}

}  // namespace vshake
