#include "grid/products/published_map.hpp"

#include "core/files.hpp"
#include "core/json.hpp"
#include "grid/products/geotiff.hpp"

namespace vshake {

PublishedMap::PublishedMap(std::filesystem::path folder, std::function<MapInputs()> load_inputs,
                           std::vector<UtcTime> earlier_versions)
    : folder_(std::move(folder)),
      load_inputs_(std::move(load_inputs)),
      earlier_versions_(std::move(earlier_versions)),
      info_(std::make_unique<Json>(Json::parse(read("info.json")))),
      label_(map_label_from_json(*info_)) {
    MapSettings settings;
    assign(parameters_of(settings), {{"grid", info_->at("parameters").at("grid")}});
    lattice_ = settings.grid;
}

PublishedMap::~PublishedMap() = default;

std::string PublishedMap::read(std::string_view name) const {
    return read_file(folder_ / name);
}

std::filesystem::path PublishedMap::geotiff_path(Quantity quantity) const {
    return folder_ / (std::string(info_of(quantity).name) + ".tif");
}

const Field& PublishedMap::field(Quantity quantity) const {
    const std::lock_guard lock(fields_mutex_);
    if (!fields_.contains(quantity)) {
        fields_.emplace(quantity, read_geotiff(geotiff_path(quantity), 0, 0, lattice_.columns, lattice_.rows));
    }
    return fields_.at(quantity);
}

Estimate PublishedMap::at(Quantity quantity, Location location) const {
    const auto column = static_cast<int>(std::clamp(lattice_.column_of(location.lon), 0.0, lattice_.columns - 2.0));
    const auto row = static_cast<int>(std::clamp(lattice_.row_of(location.lat), 0.0, lattice_.rows - 2.0));
    const Location corner = lattice_.location(column, row);
    const Lattice cell{corner.lon, corner.lat, lattice_.step_arcsec, 2, 2};
    const Field around = read_geotiff(geotiff_path(quantity), column, row, cell.columns, cell.rows);
    return {interpolate(cell, around.value, location), interpolate(cell, around.sigma, location)};
}

}  // namespace vshake
