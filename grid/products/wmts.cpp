#include "grid/products/wmts.hpp"

#include <fmt/format.h>

#include <string_view>

#include "grid/products/common/wording.hpp"
#include "grid/products/common/xml_document.hpp"
#include "grid/products/tiles.hpp"

namespace vshake {
namespace {

constexpr std::string_view matrix_set_name = "WebMercatorQuad";

void add_matrix_set(XmlElement set) {
    // These are the constants of OGC's well-known scale set.
    constexpr double scale_at_zoom_0 = 559082264.0287178;
    set.add("ows:Identifier", matrix_set_name);
    set.add("ows:SupportedCRS", "urn:ogc:def:crs:EPSG::3857");
    for (int zoom = 0; zoom <= max_tile_zoom; ++zoom) {
        XmlElement matrix = set.add("TileMatrix");
        matrix.add("ows:Identifier", fmt::to_string(zoom));
        matrix.add("ScaleDenominator", fmt::to_string(scale_at_zoom_0 / (1 << zoom)));
        matrix.add("TopLeftCorner", "-20037508.3427892 20037508.3427892");
        matrix.add("TileWidth", fmt::to_string(tile_side_pixels));
        matrix.add("TileHeight", fmt::to_string(tile_side_pixels));
        matrix.add("MatrixWidth", fmt::to_string(1 << zoom));
        matrix.add("MatrixHeight", fmt::to_string(1 << zoom));
    }
}

}  // namespace

std::string wmts_capabilities(const MapLabel& label, const Lattice& lattice, const std::string& version_url) {
    XmlDocument document("Capabilities", "http://www.opengis.net/wmts/1.0");
    XmlElement root = document.root().set("version", "1.0.0").set("xmlns:ows", "http://www.opengis.net/ows/1.1");
    XmlElement service = root.add("ows:ServiceIdentification");
    service.add("ows:Title", title_of(label, Language::english));
    service.add("ows:Abstract", summary_line(label));
    service.add("ows:ServiceType", "OGC WMTS");
    service.add("ows:ServiceTypeVersion", "1.0.0");
    XmlElement contents = root.add("Contents");
    const Bounds bounds = lattice.pixel_bounds();
    for (const auto& tiles : tile_layers()) {
        XmlElement layer = contents.add("Layer");
        layer.add("ows:Title", tiles.label.in(Language::english) + ": " + title_of(label, Language::english));
        XmlElement box = layer.add("ows:WGS84BoundingBox");
        box.add("ows:LowerCorner", fmt::format("{:.6f} {:.6f}", bounds.west, bounds.south));
        box.add("ows:UpperCorner", fmt::format("{:.6f} {:.6f}", bounds.east, bounds.north));
        layer.add("ows:Identifier", tiles.name);
        layer.add("Style").set("isDefault", "true").add("ows:Identifier", "default");
        layer.add("Format", "image/png");
        layer.add("TileMatrixSetLink").add("TileMatrixSet", matrix_set_name);
        layer.add("ResourceURL")
            .set("format", "image/png")
            .set("resourceType", "tile")
            .set("template",
                 fmt::format("{}/tiles/{}/{{TileMatrix}}/{{TileCol}}/{{TileRow}}.png", version_url, tiles.name));
    }
    add_matrix_set(contents.add("TileMatrixSet"));
    return document.text();
}

}  // namespace vshake
