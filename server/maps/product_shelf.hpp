#pragma once

#include <array>
#include <filesystem>
#include <memory>
#include <mutex>
#include <set>
#include <stdexcept>
#include <string>

#include "config/settings.hpp"
#include "grid/impact/counties.hpp"
#include "grid/products/common/published_map.hpp"
#include "server/base/lru_cache.hpp"
#include "server/base/metrics.hpp"
#include "server/maps/stored_inputs.hpp"
#include "server/store/map_folders.hpp"
#include "server/store/store.hpp"
#include "server/store/version_index.hpp"

namespace vshake {

struct Layer {
    Field field;
    std::vector<Warning> warnings;
};

/// The files of published versions. Core products are checked against their recorded hashes, and rebuilt if they are
/// missing or damaged. Derived products are made on first use and kept, within a budget. Every call may block.
class ProductShelf {
public:
    ProductShelf(Store& store, const MapFolders& folders, const Settings& settings, const Region& region,
                 Metrics& metrics);

    /// Pass a county only for a product that comes by county.
    std::string read(const VersionId& version, const std::string& name, const County* county = nullptr);
    /// The hash that read() checks a core product against; empty for a derived product.
    std::string known_sha256(const VersionId& version, const std::string& name);
    /// The region that a version was made with.
    std::shared_ptr<const Region> region_of(const VersionId& version);
    /// Each core product is checked, and repaired if need be, as the map reads it.
    std::unique_ptr<PublishedMap> open(const VersionId& version);
    /// The same, kept in memory for its label and its lattice. Do not load fields through it.
    std::shared_ptr<const PublishedMap> map(const VersionId& version);
    /// Decodes any GeoTIFF product. The last few are kept in memory.
    std::shared_ptr<const Layer> layer(const VersionId& version, const std::string& name);

    /// Removes a version's files, but not its record.
    void prune(const VersionId& version);

private:
    std::string read_core(const VersionId& version, const std::string& name);
    std::string read_derived(const VersionId& version, const std::string& name, const County* county);

    std::shared_ptr<const Region> region_named(const std::string& sha256);
    bool make_room_for(std::size_t bytes);

    Store& store_;
    const MapFolders& folders_;
    const StorageSettings& settings_;
    const Region& region_;
    Metrics& metrics_;
    std::filesystem::path derived_root_;
    LruCache<Region> regions_{2};
    LruCache<PublishedMap> maps_{16};
    LruCache<Layer> layers_{std::size_t{40} << 20};
    std::mutex repair_mutex_;
    std::set<std::filesystem::path> beyond_repair_;
    std::mutex room_mutex_;
    std::array<std::mutex, 64> making_mutexes_;  // by the hash of a product's path
};

}  // namespace vshake
