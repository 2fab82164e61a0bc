#include "grid/products/tiles.hpp"

#include "core/base/json.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/geotiff_file.hpp"
#include "tests/support/samples.hpp"

namespace vshake {
namespace {

using Rgba = std::array<int, 4>;

Rgba pixel_of(const std::string& png, int x, int y) {
    const test::GeoTiffFile image(png);
    REQUIRE(image->GetRasterXSize() == 256);
    int entry = 0;
    REQUIRE(image->GetRasterBand(1)->RasterIO(GF_Read, x, y, 1, 1, &entry, 1, 1, GDT_Int32, 0, 0, nullptr) == CE_None);
    const GDALColorEntry& colour = *image->GetRasterBand(1)->GetColorTable()->GetColorEntry(entry);
    return {colour.c1, colour.c2, colour.c3, colour.c4};
}

int dark_pixels_in(const std::string& png) {
    const test::GeoTiffFile image(png);
    GDALRasterBand& band = *image->GetRasterBand(1);
    std::vector<int> entries(std::size_t{256} * 256);
    REQUIRE(band.RasterIO(GF_Read, 0, 0, 256, 256, entries.data(), 256, 256, GDT_Int32, 0, 0, nullptr) == CE_None);
    return static_cast<int>(std::ranges::count_if(
        entries, [&](int entry) { return band.GetColorTable()->GetColorEntry(entry)->c1 < 200; }));
}

/// Its north-west corner is at 26.1 E, 44.43 N, which by the XYZ formula is at 73.28, 46.33 of zoom 7: in that tile,
/// 71.7 pixels from the left and 84.5 from the top.
const Lattice corner_lattice{26.6, 43.93, 3600, 4, 4};

Field flat_field(float value, float sigma) {
    return {Raster(corner_lattice.size(), value), Raster(corner_lattice.size(), sigma)};
}

}  // namespace

TEST_CASE("a tile puts the map on the right pixels, in the legend's colours") {
    const MapLabel label{test::vrancea_event()};
    const auto tile = [&](const char* layer, const Field& field) {
        return make_tile(corner_lattice, field, layer, 7, 73, 46, label);
    };
    const std::string seven = tile("intensity", flat_field(7, 1));
    CHECK(pixel_of(seven, 72, 85) == Rgba{255, 200, 0, 255});
    CHECK(pixel_of(seven, 71, 85)[3] == 0);
    CHECK(pixel_of(seven, 72, 83)[3] == 0);
    CHECK(pixel_of(tile("intensity", flat_field(12, 1)), 99, 99) == Rgba{200, 0, 0, 255});
    CHECK(pixel_of(tile("sigma", flat_field(7, 0.2F)), 99, 99) == Rgba{0xf7, 0xfc, 0xf0, 255});
    CHECK(pixel_of(tile("pga", flat_field(1000, 1)), 99, 99) == Rgba{0x32, 0x10, 0x5c, 255});
    CHECK(pixel_of(tile("pga", flat_field(0, 1)), 99, 99) == Rgba{0xff, 0xfb, 0xe6, 255});
    CHECK(pixel_of(tile("d5_95", flat_field(NAN, 1)), 99, 99)[3] == 0);
    CHECK(tile_legends()["intensity"]["stops"][6] == Json{{"value", 7}, {"color", "#ffc800"}});

    // The second node of the second row lies at 27.6 E, 42.93 N: pixel 208.2, 273.3 of this tile's frame.
    Field peak = flat_field(1, 1);
    peak.value[corner_lattice.index(1, 1)] = 9;
    const Rgba top = pixel_of(make_tile(corner_lattice, peak, "intensity", 7, 73, 47, label), 208, 17);
    CHECK(top[0] == 255);
    CHECK(top[1] < 15);
}

TEST_CASE("tiles off the map are the one empty tile, and impossible ones are refused") {
    const MapLabel label{test::vrancea_event()};
    CHECK(is_tile_outside(corner_lattice, 7, 72, 46));
    CHECK(is_tile_outside(corner_lattice, 7, 73, 45));
    CHECK_FALSE(is_tile_outside(corner_lattice, 0, 0, 0));
    CHECK(make_tile(corner_lattice, {}, "pga", 7, 72, 46, label) == empty_tile());
    CHECK(pixel_of(empty_tile(), 128, 128)[3] == 0);
    for (const auto& tile : {std::array{-1, 0, 0}, {13, 0, 0}, {40, 0, 0}, {2, 4, 0}, {2, 0, -1}}) {
        CHECK_THROWS_AS(make_tile(corner_lattice, {}, "pga", tile[0], tile[1], tile[2], label), InputError);
    }
    CHECK_THROWS_AS(make_tile(corner_lattice, {}, "mmi", 0, 0, 0, label), InputError);
}

TEST_CASE("an exercise and a cancellation are each written across a tile") {
    const auto ink_on = [](EventKind kind, MapStatus status) {
        MapLabel label{.event = test::vrancea_event(), .status = status};
        label.event.kind = kind;
        return dark_pixels_in(make_tile(corner_lattice, flat_field(7, 1), "intensity", 12, 2350, 1490, label));
    };
    CHECK(ink_on(EventKind::actual, MapStatus::reviewed) == 0);
    CHECK(ink_on(EventKind::exercise, MapStatus::automatic) > 300);
    CHECK(ink_on(EventKind::actual, MapStatus::cancelled) > 300);
}

}  // namespace vshake
