#include "grid/products/common/geotiff.hpp"

#include <cpl_minixml.h>
#include <fmt/format.h>

#include <array>
#include <memory>
#include <tuple>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "grid/numerics/gdal_support.hpp"
#include "grid/products/common/cog_writer.hpp"

namespace vshake {
namespace {

std::string software_name(const MapLabel& label) {
    return "vshake " + label.software;
}

std::vector<std::pair<const char*, std::string>> metadata_items(const MapLabel& label) {
    const Event& event = label.event;
    std::vector<std::string> warnings;
    for (const auto& warning : label.warnings) {
        warnings.push_back(warning.message);
    }
    return {
        {"EVENT_ID", event.id},
        {"EVENT_KIND", std::string(name_of(event.kind))},
        {"EVENT_TIME", format_time(event.time)},
        {"EVENT_LON", fmt::to_string(event.hypocentre.location.lon)},
        {"EVENT_LAT", fmt::to_string(event.hypocentre.location.lat)},
        {"EVENT_DEPTH_KM", fmt::to_string(event.hypocentre.depth_km)},
        {"EVENT_MAGNITUDE", event.magnitude ? fmt::to_string(*event.magnitude) : "unknown"},
        {"EVENT_MAGNITUDE_TYPE", event.magnitude_type},
        {"EVENT_PLACE", event.place},
        {"MAP_VERSION", fmt::to_string(label.version)},
        {"MAP_STATUS", std::string(name_of(label.status))},
        {"MAP_CREATED", format_time(label.created)},
        {"WARNINGS", joined(warnings, " ")},
        {"WARNINGS_JSON", to_text(to_json(label.warnings))},
    };
}

/// Gives the XML that GDAL keeps in a tag of its own. It escapes each value twice.
std::string gdal_metadata(const QuantityInfo& quantity, const MapLabel& label) {
    const CPLXMLTreeCloser root(CPLCreateXMLNode(nullptr, CXT_Element, "GDALMetadata"));
    const auto add_item = [&](const char* name, std::string_view value) {
        const std::unique_ptr<char, decltype(&VSIFree)> escaped(
            CPLEscapeString(std::string(value).c_str(), -1, CPLES_XML), VSIFree);
        CPLXMLNode* item = CPLCreateXMLElementAndValue(root.get(), "Item", escaped.get());
        CPLAddXMLAttributeAndValue(item, "name", name);
        return item;
    };
    for (const auto& [name, value] : metadata_items(label)) {
        add_item(name, value);
    }
    for (const auto& [band, name, role, value] : {std::tuple{"0", "DESCRIPTION", "description", quantity.value_name},
                                                  {"0", "UNITTYPE", "unittype", quantity.unit},
                                                  {"1", "DESCRIPTION", "description", quantity.sigma_name},
                                                  {"1", "UNITTYPE", "unittype", quantity.sigma_unit}}) {
        CPLXMLNode* item = add_item(name, value);
        CPLAddXMLAttributeAndValue(item, "sample", band);
        CPLAddXMLAttributeAndValue(item, "role", role);
    }
    const std::unique_ptr<char, decltype(&VSIFree)> text(CPLSerializeXMLTree(root.get()), VSIFree);
    return text.get();
}

void name_band(GDALRasterBand& band, std::string_view name, std::string_view unit) {
    band.SetDescription(std::string(name).c_str());
    band.SetUnitType(std::string(unit).c_str());
}

GDALDatasetUniquePtr open_geotiff(const MemoryFile& file) {
    start_gdal();
    const std::array<const char*, 2> drivers{"GTiff", nullptr};
    const std::array<const char*, 1> no_siblings{nullptr};
    GDALDatasetUniquePtr dataset(GDALDataset::Open(file.path(), GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR, drivers.data(),
                                                   nullptr, no_siblings.data()));
    require_gdal(dataset != nullptr && dataset->GetRasterCount() == 2, "open a GeoTIFF");
    return dataset;
}

}  // namespace

std::string make_geotiff(const Lattice& lattice, const Field& field, const QuantityInfo& quantity,
                         const MapLabel& label) {
    return write_cog(lattice, field, software_name(label), gdal_metadata(quantity, label));
}

std::string make_geotiff_with_gdal(const Lattice& lattice, const Field& field, const QuantityInfo& quantity,
                                   const MapLabel& label) {
    constexpr int geotiff_tile_side = 256;
    const auto source = as_dataset(lattice, {&field.value, &field.sigma});
    for (const auto& [key, value] : metadata_items(label)) {
        source->SetMetadataItem(key, value.c_str());
    }
    source->SetMetadataItem("TIFFTAG_SOFTWARE", software_name(label).c_str());
    name_band(*source->GetRasterBand(1), quantity.value_name, quantity.unit);
    name_band(*source->GetRasterBand(2), quantity.sigma_name, quantity.sigma_unit);

    // Made here, in memory, the overviews spare the driver a compressed temporary file.
    std::vector<int> factors;
    for (int factor = 1; std::max(lattice.columns, lattice.rows) / factor > 2 * geotiff_tile_side; factor *= 2) {
        factors.push_back(2 * factor);
    }
    if (!factors.empty()) {
        require_gdal(GDALBuildOverviews(source.get(), "NEAREST", static_cast<int>(factors.size()), factors.data(), 0,
                                        nullptr, nullptr, nullptr) == CE_None,
                     "build overviews");
    }

    const auto block_size = fmt::format("BLOCKSIZE={}", geotiff_tile_side);
    std::array<const char*, 6> options{"COMPRESS=DEFLATE",   "LEVEL=1",
                                       "PREDICTOR=STANDARD", "OVERVIEWS=FORCE_USE_EXISTING",
                                       block_size.c_str(),   nullptr};
    const MemoryFile file("tif");
    GDALDatasetUniquePtr written(GetGDALDriverManager()->GetDriverByName("COG")->CreateCopy(
        file.path(), source.get(), FALSE, const_cast<char**>(options.data()), nullptr, nullptr));
    close_written(std::move(written), "write a GeoTIFF");
    return file.content();
}

Field decode_geotiff(const std::string& content, const Lattice& lattice) {
    const MemoryFile file("tif", content);
    const auto dataset = open_geotiff(file);
    const auto read_band = [&](int band) {
        Raster raster(lattice.size());
        require_gdal(dataset->GetRasterBand(band)->RasterIO(GF_Read, 0, 0, lattice.columns, lattice.rows, raster.data(),
                                                            lattice.columns, lattice.rows, GDT_Float32, 0, 0,
                                                            nullptr) == CE_None,
                     "read a GeoTIFF");
        return raster;
    };
    return {read_band(1), read_band(2)};
}

std::vector<Warning> warnings_in_geotiff(const std::string& content) {
    const MemoryFile file("tif", content);
    const auto dataset = open_geotiff(file);
    const char* text = dataset->GetMetadataItem("WARNINGS_JSON");
    return messages_from_json(Json::parse(text == nullptr ? "[]" : text));
}

}  // namespace vshake
