// The fuzzer's sources name these three, whose own files would bring in GDAL and Beast. No property depends on them.

#include <stdexcept>

#include "grid/prediction/site_raster.hpp"
#include "grid/products/region_geojson.hpp"
#include "server/http/problem.hpp"

namespace vshake {

std::shared_ptr<const SiteRaster> read_site_raster(const MapSettings& /*settings*/) {
    throw std::logic_error("a fuzz target must open no raster");
}

std::vector<Shape> shapes_of(std::string_view /*base_map_geojson*/) {
    throw std::logic_error("no fuzz target loads a region");
}

std::string_view reason_phrase(int /*status*/) {
    return "";
}

}  // namespace vshake
