#include "grid/products/kmz.hpp"

#include <cpl_conv.h>
#include <fmt/format.h>

#include "core/base/text.hpp"
#include "grid/numerics/gdal_support.hpp"
#include "grid/products/common/colour_scale.hpp"
#include "grid/products/common/geojson_lines.hpp"
#include "grid/products/common/wording.hpp"
#include "grid/products/common/xml_document.hpp"

namespace vshake {
namespace {

/// Viewers show names and descriptions as HTML, even once the XML is unescaped.
std::string without_html(const std::string& text) {
    return replaced(replaced(text, "<", "‹"), ">", "›");
}

XmlElement add_named(XmlElement parent, const char* kind, const std::string& name, const std::string& description) {
    XmlElement element = parent.add(kind);
    element.add("name", without_html(name));
    if (!description.empty()) {
        element.add("description", without_html(description));
    }
    return element;
}

std::string kml_coordinates(const Line& line) {
    std::string text;
    for (const auto& location : line) {
        text += fmt::format("{}{:.6f},{:.6f}", text.empty() ? "" : " ", location.lon, location.lat);
    }
    return text;
}

std::string kml_colour(Colour colour, int alpha) {
    return fmt::format("{:02x}{:02x}{:02x}{:02x}", alpha, colour.blue, colour.green, colour.red);
}

void add_zone(XmlElement folder, const Zone& zone, const std::string& prefix) {
    XmlElement placemark =
        add_named(folder, "Placemark", prefix + std::string(roman_numeral(zone.degree)),
                  degree_text(zone.degree, Language::romanian) + " / " + degree_text(zone.degree, Language::english));
    XmlElement style = placemark.add("Style");
    style.add("LineStyle").add("color", kml_colour({64, 64, 64}, 160));
    style.add("PolyStyle").add("color", kml_colour(intensity_colours().at(zone.degree), 150));
    XmlElement geometry = placemark.add("MultiGeometry");
    for (const auto& rings : zone.polygons) {
        XmlElement polygon = geometry.add("Polygon");
        polygon.add("tessellate", "1");
        for (std::size_t i = 0; i < rings.size(); ++i) {
            polygon.add(i == 0 ? "outerBoundaryIs" : "innerBoundaryIs")
                .add("LinearRing")
                .add("coordinates", kml_coordinates(rings[i]));
        }
    }
}

void add_site(XmlElement folder, const MappedSite& site) {
    const std::string intensity = site.intensity ? fmt::format("Intensity {:.1f}. ", *site.intensity) : "";
    XmlElement placemark =
        add_named(folder, "Placemark", site.name, intensity + (site.is_used ? "Used." : "Not used: " + site.reason));
    placemark.add("styleUrl", "#site");
    placemark.add("Point").add("coordinates", kml_coordinates({site.location}));
}

std::string kml_of(const PublishedMap& map) {
    const MapLabel& label = map.label();
    std::vector<std::string> notes{local_time_text(label.event.time, Language::english) + '.',
                                   version_text(label, Language::english) + '.'};
    for (const auto& warning : label.warnings) {
        notes.push_back(warning.message);
    }
    XmlDocument kml("kml", "http://www.opengis.net/kml/2.2");
    const std::string title = title_of(label, Language::english);
    XmlElement document = add_named(kml.root(), "Document", title, joined(notes, "\n"));
    XmlElement site_style = document.add("Style").set("id", "site");
    site_style.add("IconStyle").add("scale", "0.5");
    site_style.add("LabelStyle").add("scale", "0");

    add_named(add_named(document, "Folder", "Epicentre", ""), "Placemark", title, joined(notes, "\n"))
        .add("Point")
        .add("coordinates", kml_coordinates({label.event.hypocentre.location}));
    const std::string stamp = stamp_of(label, Language::english);
    const XmlElement zones = add_named(document, "Folder", "Intensity", "MSK-64");
    for (const auto& zone : zones_of(map.read("zones.geojson"))) {
        add_zone(zones, zone, stamp.empty() ? "" : stamp + ": ");
    }
    const XmlElement stations = add_named(document, "Folder", "Stations", "");
    const XmlElement reports = add_named(document, "Folder", "Reports", "");
    for (const auto& site : mapped_sites_of(map.read("stations.geojson"))) {
        add_site(site.is_station ? stations : reports, site);
    }
    return kml.text("");
}

}  // namespace

std::string make_kmz(const PublishedMap& map) {
    const std::string kml = kml_of(map);
    start_gdal();
    // KMZ is ZIP 2.0, and GDAL's default is ZIP64, which some readers refuse.
    const CPLConfigOptionSetter plain_zip("CPL_CREATE_ZIP64", "NO", false);
    const MemoryFile file("kmz");
    void* zip = CPLCreateZip(file.path(), nullptr);
    require_gdal(zip != nullptr, "start a KMZ file");
    const bool is_written = CPLCreateFileInZip(zip, "doc.kml", nullptr) == CE_None &&
                            CPLWriteFileInZip(zip, kml.data(), static_cast<int>(kml.size())) == CE_None &&
                            CPLCloseFileInZip(zip) == CE_None;
    require_gdal(CPLCloseZip(zip) == CE_None && is_written, "write a KMZ file");
    return file.content();
}

}  // namespace vshake
