#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/json_fwd.hpp"
#include "grid/impact/verdict.hpp"
#include "grid/mapping/map_inputs.hpp"
#include "grid/products/common/map_label.hpp"

namespace vshake {

/// A version as its core products hold it. Everything derived later starts from here, so that it agrees with what
/// was published, whatever has changed since. Safe to share between threads.
class PublishedMap {
public:
    /// Gives the content of a core product.
    using Reader = std::function<std::string(std::string_view name)>;

    /// `earlier_versions` has the creation time of version 1, 2, ... up to the one before this.
    PublishedMap(Reader reader, std::function<MapInputs()> load_inputs, std::vector<UtcTime> earlier_versions = {});
    ~PublishedMap();

    const MapLabel& label() const { return label_; }
    const Lattice& lattice() const { return lattice_; }
    const Json& info() const { return *info_; }
    const VerdictBasis& verdict_basis() const { return verdict_basis_; }
    /// What this version means for these places, with its field checks. The result points into them.
    Impact impact_on(const std::vector<Place>& places) const;

    const std::vector<UtcTime>& earlier_versions() const { return earlier_versions_; }

    /// The content of a core product.
    std::string read(std::string_view name) const;
    /// A core quantity's values, in the units of its GeoTIFF. They are read on first use, and kept.
    const Field& field(Quantity quantity) const;
    /// What the version was made from.
    MapInputs inputs() const { return load_inputs_(); }

private:
    Reader reader_;
    std::function<MapInputs()> load_inputs_;
    std::vector<UtcTime> earlier_versions_;
    std::unique_ptr<Json> info_;
    MapLabel label_;
    VerdictBasis verdict_basis_;
    std::vector<Check> checks_;
    Lattice lattice_;
    mutable std::mutex fields_mutex_;
    mutable std::map<Quantity, Field> fields_;
};

/// Keeps one county's places. Throws InputError if the map covers none of them.
Region mapped_county(const PublishedMap& map, const Region& region, const County& county);

/// Reads core products from the files of a folder.
PublishedMap::Reader reader_of_folder(std::filesystem::path folder);

}  // namespace vshake
