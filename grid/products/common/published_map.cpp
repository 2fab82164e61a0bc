#include "grid/products/common/published_map.hpp"

#include "core/base/files.hpp"
#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "grid/products/common/geotiff.hpp"

namespace vshake {

PublishedMap::PublishedMap(Reader reader, std::function<MapInputs()> load_inputs, std::vector<UtcTime> earlier_versions)
    : reader_(std::move(reader)),
      load_inputs_(std::move(load_inputs)),
      earlier_versions_(std::move(earlier_versions)),
      info_(std::make_unique<Json>(Json::parse(read("info.json")))),
      label_(map_label_from_json(*info_)),
      verdict_basis_(verdict_basis_from_json(info_->value("verdict_basis", Json()))),
      checks_(checks_from_json(info_->value("checks", Json()))) {
    MapSettings settings;
    assign(parameters_of(settings), {{"grid", info_->at("parameters").at("grid")}});
    lattice_ = settings.grid;
}

PublishedMap::~PublishedMap() = default;

std::string PublishedMap::read(std::string_view name) const {
    return reader_(name);
}

const Field& PublishedMap::field(Quantity quantity) const {
    const std::lock_guard lock(fields_mutex_);
    if (!fields_.contains(quantity)) {
        fields_.emplace(quantity, decode_geotiff(read(std::string(info_of(quantity).name) + ".tif"), lattice_));
    }
    return fields_.at(quantity);
}

Impact PublishedMap::impact_on(const std::vector<Place>& places) const {
    return assess_impact(lattice_, field(Quantity::intensity), places, checks_);
}

Region mapped_county(const PublishedMap& map, const Region& region, const County& county) {
    Region narrowed = only_county(region, county);
    const Bounds mapped = map.lattice().pixel_bounds();
    if (std::ranges::none_of(narrowed.places, [&](const Place& place) { return mapped.contains(place.location); })) {
        throw InputError("county", "lies outside this map");
    }
    return narrowed;
}

PublishedMap::Reader reader_of_folder(std::filesystem::path folder) {
    return [folder = std::move(folder)](std::string_view name) { return read_file(folder / name); };
}

}  // namespace vshake
