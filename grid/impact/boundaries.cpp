#include "grid/impact/boundaries.hpp"

#include <fmt/format.h>
#include <ogrsf_frmts.h>

#include <filesystem>
#include <string_view>

#include "core/base/files.hpp"
#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/encoding.hpp"
#include "core/formats/values.hpp"
#include "grid/numerics/gdal_support.hpp"

namespace vshake {
namespace {

constexpr std::size_t max_boundary_file_bytes = std::size_t{1} << 30;
constexpr double outline_tolerance_deg = 0.001;

/// Gives the first of these columns that the layer has, or -1.
int column_named(OGRLayer& layer, std::initializer_list<std::string_view> names) {
    for (const auto name : names) {
        for (int i = 0; i < layer.GetLayerDefn()->GetFieldCount(); ++i) {
            if (simplified(layer.GetLayerDefn()->GetFieldDefn(i)->GetNameRef()) == name) {
                return i;
            }
        }
    }
    return -1;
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

void place_boundary(Boundary& boundary, OGRGeometry* area) {
    OGRSpatialReference wgs84;
    wgs84.SetWellKnownGeogCS("CRS84");
    if (area == nullptr || (area->getSpatialReference() != nullptr && area->transformTo(&wgs84) != OGRERR_NONE)) {
        throw InputError("geometry", "is missing, or cannot be turned into WGS84");
    }
    area->assignSpatialReference(nullptr);
    boundary.outline = outline_of_area(*area);
    const OGRGeometryUniquePtr inner(OGRGeometry::FromHandle(OGR_G_PointOnSurface(OGRGeometry::ToHandle(area))));
    boundary.inner_point = inner && inner->IsEmpty() == 0
                               ? Location{rounded(inner->toPoint()->getX(), 4), rounded(inner->toPoint()->getY(), 4)}
                               : boundary.outline.at(0).at(0).at(0);
}

std::vector<Boundary> boundaries_in(OGRLayer& layer, std::vector<std::string>& notes) {
    const int name = column_named(layer, {"name", "nume", "denumire", "uat", "uatname", "numeuat", "launame"});
    const int county = column_named(layer, {"countymn", "judcode", "county", "judet", "judlbl", "numejudet"});
    const int code = column_named(layer, {"natcode", "siruta", "codsiruta", "lauid", "id"});
    const int level = column_named(layer, {"natlevname", "tip", "type"});
    if (name < 0 || county < 0 || code < 0) {
        throw InputError("columns",
                         "must include a name, a county and a SIRUTA code, such as name, county and natcode");
    }
    std::vector<Boundary> boundaries;
    for (const auto& feature : layer) {
        const auto text = [&](int column) { return label_of(decode_text(feature->GetFieldAsString(column))); };
        try {
            Boundary boundary{{&required_county("county", text(county)), text(name)}, text(code)};
            boundary.is_urban = boundary.is_urban || (level >= 0 && !simplified(text(level)).starts_with("comun"));
            place_boundary(boundary, feature->GetGeometryRef());
            boundaries.push_back(std::move(boundary));
        } catch (const InputError& error) {
            notes.push_back(fmt::format("boundary {} is not used: {}", in_quotes(text(name)), error.what()));
        }
    }
    return boundaries;
}

}  // namespace

std::vector<Boundary> read_boundaries(const std::string& path, std::vector<std::string>& notes) {
    start_gdal();
    if (!std::filesystem::exists(path)) {
        throw InputError("the file", "does not exist");
    }
    const std::string whole = std::filesystem::absolute(path);
    const std::string name = lower_case(path).ends_with(".zip") ? "/vsizip/" + whole : whole;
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
    auto boundaries = boundaries_in(*fullest, notes);
    dataset.reset();
    return boundaries;
}

}  // namespace vshake
