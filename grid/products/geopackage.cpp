#include "grid/products/geopackage.hpp"

#include <fmt/format.h>
#include <ogrsf_frmts.h>

#include <array>

#include "core/json.hpp"
#include "core/text.hpp"
#include "grid/impact/impact.hpp"
#include "grid/products/gdal_support.hpp"
#include "grid/products/geojson.hpp"
#include "grid/products/wording.hpp"

namespace vshake {
namespace {

std::string event_layer(const MapLabel& label) {
    const Event& event = label.event;
    std::vector<std::string> warnings;
    for (const auto& warning : label.warnings) {
        warnings.push_back(warning.message);
    }
    Json features = Json::array();
    features.push_back(geojson_feature("Point",
                                       Json::array({event.hypocentre.location.lon, event.hypocentre.location.lat}),
                                       {{"event_id", event.id},
                                        {"time", format_time(event.time)},
                                        {"depth_km", event.hypocentre.depth_km},
                                        {"magnitude", or_null(event.magnitude)},
                                        {"magnitude_type", event.magnitude_type},
                                        {"place", event.place},
                                        {"map_version", label.version},
                                        {"map_status", name_of(label.status)},
                                        {"warnings", joined(warnings, " ")}}));
    return geojson_collection(std::move(features), label);
}

std::string places_layer(const PublishedMap& map, const Region& region) {
    const Impact impact = assess_impact(map.lattice(), map.field(Quantity::intensity), region.places);
    Json features = Json::array();
    for (const auto& shaken : impact.places) {
        const Location location = shaken.place->location;
        features.push_back(geojson_feature("Point", Json::array({location.lon, location.lat}), to_json(shaken)));
    }
    return geojson_collection(std::move(features), map.label());
}

void add_layer(GDALDataset& package, const char* name, const std::string& geojson, const std::string& description) {
    const MemoryFile file("geojson");
    VSIFCloseL(VSIFileFromMemBuffer(file.path(), reinterpret_cast<GByte*>(const_cast<char*>(geojson.data())),
                                    geojson.size(), FALSE));
    const std::array<const char*, 2> drivers{"GeoJSON", nullptr};
    // Or a name that looks like a date would be stored as one.
    const std::array<const char*, 2> open_options{"DATE_AS_STRING=YES", nullptr};
    const GDALDatasetUniquePtr source(
        GDALDataset::Open(file.path(), GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR, drivers.data(), open_options.data()));
    require_gdal(source != nullptr, fmt::format("read the layer {}", name));
    CPLStringList options;
    options.SetNameValue("DESCRIPTION", description.c_str());
    require_gdal(package.CopyLayer(source->GetLayer(0), name, options.List()) != nullptr,
                 fmt::format("write the layer {}", name));
}

}  // namespace

std::string make_geopackage(const PublishedMap& map, const Region& region) {
    start_gdal();
    // In place of the clock, and in the one form that the standard allows. It holds for this thread only.
    const std::string created = format_time(std::chrono::floor<std::chrono::seconds>(map.label().created));
    const CPLConfigOptionSetter date("OGR_CURRENT_DATE", replaced(created, "Z", ".000Z").c_str(), false);
    const MemoryFile file("gpkg");
    GDALDatasetUniquePtr package(
        GetGDALDriverManager()->GetDriverByName("GPKG")->Create(file.path(), 0, 0, 0, GDT_Unknown, nullptr));
    require_gdal(package != nullptr, "start a GeoPackage");
    const std::string description = title_of(map.label(), Language::english) + ". " + summary_line(map.label());
    add_layer(*package, "event", event_layer(map.label()), description);
    add_layer(*package, "zones", map.read("zones.geojson"), description);
    add_layer(*package, "contours", map.read("contours.geojson"), description);
    add_layer(*package, "stations", map.read("stations.geojson"), description);
    add_layer(*package, "places", places_layer(map, region),
              fmt::format("{} Places: {}.", description, places_credit(region, Language::english)));
    package.reset();
    return file.content();
}

}  // namespace vshake
