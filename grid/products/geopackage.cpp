#include "grid/products/geopackage.hpp"

#include <fmt/format.h>
#include <ogrsf_frmts.h>

#include <array>
#include <numeric>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "grid/impact/impact.hpp"
#include "grid/numerics/gdal_support.hpp"
#include "grid/products/common/geojson.hpp"
#include "grid/products/common/wording.hpp"
#include "grid/products/impact_json.hpp"
#include "grid/products/layer_styles.hpp"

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
    const Impact impact = map.impact_on(region.places);
    Json features = Json::array();
    for (const auto& shaken : impact.places) {
        const Location location = shaken.place->location;
        features.push_back(geojson_feature("Point", Json::array({location.lon, location.lat}), to_json(shaken)));
    }
    return geojson_collection(std::move(features), map.label());
}

std::string communes_layer(const PublishedMap& map, Region region) {
    std::erase_if(region.places, [](const Place& place) { return place.outline.empty(); });
    return make_places_geojson(map, region);
}

struct LayerColumn {
    const char* name;
    OGRFieldType type;
};

/// GeoJSON has no schema, so what a layer is must not be left to its features: there may be none, or only nulls.
struct LayerSchema {
    const char* name;
    OGRwkbGeometryType geometry;
    std::vector<LayerColumn> columns;  ///< those that it always has, besides event_kind
};

void add_columns(OGRLayer& layer, OGRFeatureDefn& found, std::vector<LayerColumn> always) {
    always.push_back({"event_kind", OFTString});
    const auto add = [&](OGRFieldDefn& field) {
        require_gdal(layer.CreateField(&field) == OGRERR_NONE, fmt::format("add the column {}", field.GetNameRef()));
    };
    for (int i = 0; i < found.GetFieldCount(); ++i) {
        OGRFieldDefn field(found.GetFieldDefn(i));
        for (const auto& column : always) {
            if (std::string_view(column.name) == field.GetNameRef()) {
                field.SetType(column.type);
            }
        }
        add(field);
    }
    for (const auto& column : always) {
        if (found.GetFieldIndex(column.name) < 0) {
            OGRFieldDefn field(column.name, column.type);
            add(field);
        }
    }
}

/// Copies feature by feature, since GDAL's CopyLayer reports success after a feature has failed.
void add_layer(GDALDataset& package, const LayerSchema& schema, std::string geojson, const std::string& description) {
    geojson = without_metadata(std::move(geojson));
    const MemoryFile file("geojson", geojson);
    const std::array<const char*, 2> drivers{"GeoJSON", nullptr};
    // Or a name that looks like a date would be stored as one.
    const std::array<const char*, 2> open_options{"DATE_AS_STRING=YES", nullptr};
    const GDALDatasetUniquePtr source(
        GDALDataset::Open(file.path(), GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR, drivers.data(), open_options.data()));
    require_gdal(source != nullptr && source->GetLayerCount() == 1, fmt::format("read the layer {}", schema.name));
    OGRLayer& features = *source->GetLayer(0);

    const std::string action = fmt::format("write the layer {}", schema.name);
    CPLStringList options;
    options.SetNameValue("DESCRIPTION", description.c_str());
    OGRLayer* layer = package.CreateLayer(schema.name, features.GetSpatialRef(), schema.geometry, options.List());
    require_gdal(layer != nullptr, action);
    add_columns(*layer, *features.GetLayerDefn(), schema.columns);
    std::vector<int> same_columns(features.GetLayerDefn()->GetFieldCount());
    std::iota(same_columns.begin(), same_columns.end(), 0);
    require_gdal(package.StartTransaction() == OGRERR_NONE, action);
    for (const auto& feature : features) {
        OGRFeature row(layer->GetLayerDefn());
        row.SetFrom(feature.get(), same_columns.data());
        row.SetFID(feature->GetFID());
        require_gdal(layer->CreateFeature(&row) == OGRERR_NONE, action);
    }
    require_gdal(package.CommitTransaction() == OGRERR_NONE, action);
}

/// QGIS applies the default row of this table when it opens a layer.
void add_styles(GDALDataset& package, const std::vector<std::string>& layers, const MapLabel& label) {
    OGRLayer* table = package.CreateLayer("layer_styles", nullptr, wkbNone);
    require_gdal(table != nullptr, "add the styles");
    for (const char* name : {"f_table_catalog", "f_table_schema", "f_table_name", "f_geometry_column", "styleName",
                             "styleQML", "styleSLD", "useAsDefault", "description", "owner", "ui", "update_time"}) {
        OGRFieldDefn field(name, std::string_view(name) == "useAsDefault" ? OFTInteger : OFTString);
        require_gdal(table->CreateField(&field) == OGRERR_NONE, "add the styles");
    }
    for (const auto& layer : layers) {
        const char* attribute = "intensity";
        OGRFeature row(table->GetLayerDefn());
        row.SetField("f_table_catalog", "");
        row.SetField("f_table_schema", "");
        row.SetField("f_table_name", layer.c_str());
        row.SetField("f_geometry_column", "geom");
        row.SetField("styleName", "MSK-64");
        row.SetField("styleQML", intensity_style_qml(attribute).c_str());
        row.SetField("styleSLD", intensity_style_sld(layer, attribute).c_str());
        row.SetField("useAsDefault", 1);
        row.SetField("description", summary_line(label).c_str());
        require_gdal(table->CreateFeature(&row) == OGRERR_NONE, "add the styles");
    }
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
    add_layer(*package, {"event", wkbPoint, {{"magnitude", OFTReal}}}, event_layer(map.label()), description);
    add_layer(*package, {"zones", wkbMultiPolygon}, map.read("zones.geojson"), description);
    add_layer(*package, {"contours", wkbMultiLineString, {{"intensity", OFTReal}}}, map.read("contours.geojson"),
              description);
    const std::vector<LayerColumn> of_points{{"name", OFTString}, {"intensity", OFTReal}};
    add_layer(*package, {"stations", wkbPoint, of_points}, map.read("stations.geojson"), description);
    add_layer(*package, {"places", wkbPoint, of_points}, places_layer(map, region),
              fmt::format("{} Places: {}.", description, places_credit(region, Language::english)));
    std::vector<std::string> styled{"zones"};
    if (std::ranges::any_of(region.places, [](const Place& place) { return !place.outline.empty(); })) {
        add_layer(*package, {"communes", wkbMultiPolygon, of_points}, communes_layer(map, region), description);
        styled.emplace_back("communes");
    }
    add_styles(*package, styled, map.label());
    close_written(std::move(package), "write a GeoPackage");
    return file.content();
}

}  // namespace vshake
