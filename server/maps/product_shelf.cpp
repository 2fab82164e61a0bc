#include "server/maps/product_shelf.hpp"

#include <spdlog/spdlog.h>

#include "core/base/files.hpp"
#include "grid/products/common/geotiff.hpp"
#include "grid/products/core_products.hpp"
#include "grid/products/derived_products.hpp"
#include "server/base/crypto.hpp"
#include "server/maps/asset_formats.hpp"
#include "server/maps/rebuild.hpp"

namespace vshake {
namespace {

namespace fs = std::filesystem;

/// A full disk must not cost the reader a product that is already made.
void try_to_keep(const fs::path& path, const std::string& content) {
    try {
        create_folders(path.parent_path());
        if (is_core_product(path.filename().string())) {
            replace_product(path, content);
        } else {
            replace_file(path, content);
        }
    } catch (const std::system_error& error) {
        spdlog::warn("a product was not kept: {}", error.what());
    }
}

/// Tells this build of vshake from any other, whose derived products may differ.
const std::string& program_sha256() {
    static const std::string sha256 = sha256_hex(read_file("/proc/self/exe"));
    return sha256;
}

}  // namespace

ProductShelf::ProductShelf(Store& store, const MapFolders& folders, const Settings& settings, const Region& region,
                           Metrics& metrics)
    : store_(store),
      folders_(folders),
      settings_(settings.storage),
      region_(region),
      metrics_(metrics),
      derived_root_(fs::path(settings.server.data_dir) / "derived") {}

std::string ProductShelf::read(const VersionId& version, const std::string& name, const County* county) {
    if (store_.versions().announced(version.event_id, version.number).is_pruned) {
        throw ProductGone(
            "The files of this superseded version were pruned. Its inputs are kept: `vshake rebuild` makes them again");
    }
    return is_core_product(name) ? read_core(version, name) : read_derived(version, name, county);
}

std::string ProductShelf::read_core(const VersionId& version, const std::string& name) {
    const fs::path folder = folders_.folder_of(version.event_id, version.number);
    const auto hashes = store_.versions().hashes_of(version.event_id, version.number);
    if (auto content = read_if_intact(folder / name, hashes.at(name))) {
        return std::move(*content);
    }
    const std::lock_guard lock(repair_mutex_);
    if (auto content = read_if_intact(folder / name, hashes.at(name))) {
        return std::move(*content);
    }
    // With a shared store, the folder is only a cache.
    if (auto content = store_.versions().file(version.event_id, version.number, name);
        content && sha256_hex(*content) == hashes.at(name)) {
        try_to_keep(folder / name, *content);
        return std::move(*content);
    }
    if (!beyond_repair_.contains(folder / name)) {
        spdlog::error("{}/{} is missing or damaged; rebuilding it from its inputs", version.key(), name);
        metrics_.count(Counter::repairs);
        beyond_repair_.insert(folder / name);  // until shown otherwise, even if rebuilding throws
        auto products = rebuild_version(store_, version);
        for (const auto& [other_name, product] : products) {
            if (product.is_identical && !read_if_intact(folder / other_name, hashes.at(other_name))) {
                try_to_keep(folder / other_name, product.content);
            }
        }
        if (products.at(name).is_identical) {
            beyond_repair_.erase(folder / name);
            return std::move(products.at(name).content);
        }
    }
    throw ProductGone(
        name + " is missing or damaged on the server, and cannot be made again exactly. Restore it from a backup");
}

std::unique_ptr<PublishedMap> ProductShelf::open(const VersionId& version) {
    std::vector<UtcTime> earlier;
    for (const auto& other : store_.versions().list(version.event_id)) {
        if (other.number < version.number) {
            earlier.push_back(other.created);
        }
    }
    return std::make_unique<PublishedMap>(
        [this, version](std::string_view name) { return read(version, std::string(name)); },
        [this, version] { return stored_inputs(store_, version); }, std::move(earlier));
}

std::string ProductShelf::read_derived(const VersionId& version, const std::string& name, const County* county) {
    const std::string region = stored_region_sha256(store_, version);
    const fs::path path =
        derived_root_ / version.key() /
        (sha256_hex(program_sha256() + region + std::string(county == nullptr ? "" : county->code)).substr(0, 16) +
         '-' + name);
    const std::lock_guard lock(making_mutexes_[fs::hash_value(path) % making_mutexes_.size()]);
    try {
        return read_file(path);
    } catch (const std::system_error&) {
        // Not made yet, or removed to make room.
    }
    std::string content = make_derived_product(name, *open(version), *region_named(region), county);
    metrics_.count(Counter::derived_products);
    const std::lock_guard room_lock(room_mutex_);
    if (make_room_for(content.size())) {
        try_to_keep(path, content);
    }
    return content;
}

std::string ProductShelf::known_sha256(const VersionId& version, const std::string& name) {
    return is_core_product(name) ? store_.versions().hashes_of(version.event_id, version.number).at(name) : "";
}

std::shared_ptr<const Region> ProductShelf::region_of(const VersionId& version) {
    return region_named(stored_region_sha256(store_, version));
}

std::shared_ptr<const Region> ProductShelf::region_named(const std::string& sha256) {
    auto kept = regions_.find(sha256);
    if (!kept) {
        kept =
            std::make_shared<const Region>(sha256.empty() ? region_ : region_from_bytes(store_.assets().load(sha256)));
        regions_.add(sha256, kept, 1);
    }
    return kept;
}

bool ProductShelf::make_room_for(std::size_t bytes) {
    std::error_code error;
    std::multimap<fs::file_time_type, fs::path> by_age;
    std::uintmax_t used = bytes;
    for (fs::recursive_directory_iterator entry(derived_root_, error), end; !error && entry != end;
         entry.increment(error)) {
        if (entry->is_regular_file(error)) {
            used += entry->file_size(error);
            by_age.emplace(entry->last_write_time(error), entry->path());
        }
    }
    const auto fits = [&] {
        return used <= static_cast<std::uintmax_t>(settings_.derived_mb) << 20 &&
               // Twice the reserve, so that readers alone can never bring the disk down to it.
               fs::space(derived_root_.parent_path(), error).available >=
                   bytes + (static_cast<std::uintmax_t>(settings_.min_free_mb) << 21);
    };
    for (auto oldest = by_age.begin(); oldest != by_age.end() && !fits(); ++oldest) {
        used -= fs::file_size(oldest->second, error);
        fs::remove(oldest->second, error);
        fs::remove(oldest->second.parent_path(), error);  // if it is empty now
    }
    return fits();
}

std::shared_ptr<const PublishedMap> ProductShelf::map(const VersionId& version) {
    auto kept = maps_.find(version.key());
    if (!kept) {
        kept = open(version);
        maps_.add(version.key(), kept, 1);
    }
    return kept;
}

std::shared_ptr<const Layer> ProductShelf::layer(const VersionId& version, const std::string& name) {
    const std::string key = version.key() + '/' + name;
    auto kept = layers_.find(key);
    if (!kept) {
        const Lattice lattice = map(version)->lattice();
        const std::string content = read(version, name);
        kept = std::make_shared<const Layer>(Layer{decode_geotiff(content, lattice), warnings_in_geotiff(content)});
        layers_.add(key, kept, 2 * lattice.size() * sizeof(float));
    }
    return kept;
}

void ProductShelf::prune(const VersionId& version) {
    // Marked first: a crash between the steps then leaves spare files, not a version that seems damaged.
    store_.versions().mark_pruned(version.event_id, version.number);
    const std::scoped_lock lock(repair_mutex_, room_mutex_);
    fs::remove_all(folders_.folder_of(version.event_id, version.number));
    fs::remove_all(derived_root_ / version.key());
    maps_.clear();
    layers_.clear();
}

}  // namespace vshake
