#include "grid/impact/boundaries.hpp"

#include <fmt/format.h>
#include <ogrsf_frmts.h>

#include <filesystem>
#include <memory>
#include <optional>
#include <string_view>

#include "core/base/files.hpp"
#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/encoding.hpp"
#include "core/formats/values.hpp"
#include "core/formats/zip_archive.hpp"
#include "grid/impact/stereo_70.hpp"
#include "grid/numerics/gdal_support.hpp"

namespace vshake {
namespace {

constexpr std::size_t max_boundary_file_bytes = std::size_t{1} << 30;
constexpr double outline_tolerance_deg = 0.001;

/// Gives the first of these columns that the layer has, or -1. The names are simplified, and apart by spaces.
int column_named(OGRLayer& layer, std::string_view names) {
    for (const auto name : split(names, ' ')) {
        for (int i = 0; i < layer.GetLayerDefn()->GetFieldCount(); ++i) {
            if (simplified(layer.GetLayerDefn()->GetFieldDefn(i)->GetNameRef()) == name) {
                return i;
            }
        }
    }
    return -1;
}

int required_column(OGRLayer& layer, std::string_view content, std::string_view option, const std::string& given,
                    std::string_view usual_names) {
    if (const int column = column_named(layer, given.empty() ? std::string(usual_names) : simplified(given));
        column >= 0) {
        return column;
    }
    std::vector<std::string> present(layer.GetLayerDefn()->GetFieldCount());
    for (int i = 0; i < layer.GetLayerDefn()->GetFieldCount(); ++i) {
        present[i] = layer.GetLayerDefn()->GetFieldDefn(i)->GetNameRef();
    }
    throw InputError("columns", fmt::format("have none {}; name one with {}. The file has: {}",
                                            given.empty() ? fmt::format("that is known to hold {}", content)
                                                          : "called " + in_quotes(given),
                                            option, present.empty() ? "none" : shortened(joined(present, ", "), 500)));
}

/// A shapefile with no .prj states no projection, and a GeoJSON file that states none passes for WGS84.
OGRSpatialReference projection_of(OGRLayer& layer, std::vector<std::string>& notes) {
    const OGRSpatialReference* stated = layer.GetSpatialRef();
    OGRSpatialReference projection;
    projection.SetWellKnownGeogCS("CRS84");
    OGREnvelope box;
    if (layer.GetExtent(&box) != OGRERR_NONE) {
        return projection;  // each feature is then refused for having no outline
    }
    if (stated != nullptr && (stated->IsProjected() != 0 || (stated->IsGeographic() != 0 && box.MaxY <= 90))) {
        return *stated;
    }
    constexpr Bounds romania{20, 43, 30.5, 48.5};
    if (romania.contains({box.MinX, box.MinY}) && romania.contains({box.MaxX, box.MaxY})) {
        notes.emplace_back("The boundaries state no projection, and are read as degrees of WGS84");
    } else if (fits_stereo_70(box.MinX, box.MinY) && fits_stereo_70(box.MaxX, box.MaxY)) {
        projection = stereo_70_projection();
        notes.emplace_back(
            "The boundaries state no projection for their metres, and are read as Stereo 70 (EPSG:3844)");
    } else {
        throw InputError("projection",
                         fmt::format("is not stated, and x of {:.7g} to {:.7g} with y of {:.7g} to {:.7g} is Romania "
                                     "neither in degrees nor in Stereo 70; add the .prj file, or save the layer with "
                                     "its projection",
                                     box.MinX, box.MaxX, box.MinY, box.MaxY));
    }
    return projection;
}

std::vector<std::vector<Ring>> outline_of_area(const OGRGeometry& area) {
    const OGRGeometryUniquePtr polygons(
        OGRGeometryFactory::forceToMultiPolygon(area.SimplifyPreserveTopology(outline_tolerance_deg)));
    if (!polygons || wkbFlatten(polygons->getGeometryType()) != wkbMultiPolygon || polygons->IsEmpty() != 0) {
        throw InputError("geometry", "is no area");
    }
    std::vector<std::vector<Ring>> outline;
    for (const OGRPolygon* polygon : *polygons->toMultiPolygon()) {
        outline.emplace_back();
        for (const OGRLinearRing* ring : *polygon) {
            Ring& corners = outline.back().emplace_back();
            for (int i = 0; i < ring->getNumPoints(); ++i) {
                corners.push_back({rounded(ring->getX(i), 4), rounded(ring->getY(i), 4)});
                validate(corners.back());
            }
        }
    }
    return outline;
}

void place_boundary(Boundary& boundary, OGRGeometry* area, OGRCoordinateTransformation& to_wgs84) {
    if (area == nullptr || area->transform(&to_wgs84) != OGRERR_NONE) {
        throw InputError("geometry", "is missing, or cannot be turned into WGS84");
    }
    area->assignSpatialReference(nullptr);
    boundary.outline = outline_of_area(*area);
    const OGRGeometryUniquePtr inner(OGRGeometry::FromHandle(OGR_G_PointOnSurface(OGRGeometry::ToHandle(area))));
    boundary.inner_point = inner && inner->IsEmpty() == 0
                               ? Location{rounded(inner->toPoint()->getX(), 4), rounded(inner->toPoint()->getY(), 4)}
                               : boundary.outline.at(0).at(0).at(0);
}

std::vector<Boundary> boundaries_in(OGRLayer& layer, const BoundaryColumns& given, std::vector<std::string>& notes) {
    const int name = required_column(layer, "the unit's name", "--name-column", given.name,
                                     "name nume denumire uat uatname numeuat denumireuat denuat launame");
    const int county = required_column(layer, "the county", "--county-column", given.county,
                                       "countymn judcode county judet judlbl numejudet denumirejudet denjud countyname "
                                       "codjudet codjud jud");
    const int code = required_column(layer, "the SIRUTA code", "--code-column", given.code,
                                     "natcode siruta codsiruta sirutauat sirsup coduat lauid laucode id");
    const int level = column_named(layer, "natlevname tip type");
    const OGRSpatialReference projection = projection_of(layer, notes);
    OGRSpatialReference wgs84;
    wgs84.SetWellKnownGeogCS("CRS84");
    const std::unique_ptr<OGRCoordinateTransformation> to_wgs84(OGRCreateCoordinateTransformation(&projection, &wgs84));
    if (!to_wgs84) {
        throw InputError("projection", "cannot be turned into WGS84");
    }
    const std::size_t first_refusal = notes.size();
    std::vector<Boundary> boundaries;
    for (const auto& feature : layer) {
        const auto text = [&](int column) { return label_of(decode_text(feature->GetFieldAsString(column))); };
        try {
            Boundary boundary{
                {&required_county(layer.GetLayerDefn()->GetFieldDefn(county)->GetNameRef(), text(county)), text(name)},
                text(code)};
            boundary.is_urban = boundary.is_urban || (level >= 0 && !simplified(text(level)).starts_with("comun"));
            place_boundary(boundary, feature->GetGeometryRef(), *to_wgs84);
            boundaries.push_back(std::move(boundary));
        } catch (const InputError& error) {
            notes.push_back(fmt::format("boundary {} is not used: {}", in_quotes(text(name)), error.what()));
        }
    }
    if (boundaries.empty()) {
        throw InputError("the file", notes.size() == first_refusal
                                         ? "has no boundary"
                                         : "has no boundary that can be used; for one, " + notes[first_refusal]);
    }
    return boundaries;
}

/// Gives the archive's first layer file, in whatever folder it lies; or else the archive, for GDAL to search.
std::string layers_in(const ZipArchive& archive) {
    for (const std::string_view ending : {".shp", ".gpkg", "json"}) {
        for (const auto& name : archive.names()) {
            if (lower_case(name).ends_with(ending) && !name.starts_with("__MACOSX")) {
                // A folder of shapefiles opens as a whole, so that its fullest layer can be chosen.
                return archive.gdal_path(ending == ".shp" ? std::filesystem::path(name).parent_path().string() : name);
            }
        }
    }
    return archive.gdal_path();
}

}  // namespace

std::vector<Boundary> read_boundaries(const std::string& path, const BoundaryColumns& columns,
                                      std::vector<std::string>& notes) {
    start_gdal();
    if (!std::filesystem::exists(path)) {
        throw InputError("the file", "does not exist");
    }
    std::optional<ZipArchive> archive;
    if (lower_case(path).ends_with(".zip")) {
        archive.emplace(read_file(path, max_boundary_file_bytes), max_boundary_file_bytes);
    }
    const std::string name = archive ? layers_in(*archive) : std::filesystem::absolute(path).string();
    GDALDatasetUniquePtr dataset(GDALDataset::Open(name.c_str(), GDAL_OF_VECTOR));
    // GDAL refuses a TopoJSON file that starts with a byte-order mark.
    const std::string text =
        dataset || !lower_case(path).ends_with("json") ? "" : decode_text(read_file(path, max_boundary_file_bytes));
    const MemoryFile clean("json", text);
    if (!text.empty()) {
        dataset.reset(GDALDataset::Open(clean.path(), GDAL_OF_VECTOR));
    }
    if (!dataset || dataset->GetLayerCount() == 0) {
        throw InputError("the file", "is in no vector format that GDAL reads");
    }
    // Beside the communes, a file may hold counties and regions, which are fewer.
    OGRLayer* fullest = dataset->GetLayer(0);
    for (OGRLayer* layer : dataset->GetLayers()) {
        fullest = layer->GetFeatureCount() > fullest->GetFeatureCount() ? layer : fullest;
    }
    auto boundaries = boundaries_in(*fullest, columns, notes);
    dataset.reset();
    return boundaries;
}

}  // namespace vshake
