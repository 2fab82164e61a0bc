#include "server/maps/rebuild.hpp"

#include <mutex>

#include "core/base/json.hpp"
#include "grid/products/core_products.hpp"
#include "server/base/crypto.hpp"

namespace vshake {

std::map<std::string, RebuiltProduct> rebuild_version(Store& store, const VersionId& version) {
    const UtcTime created = store.versions().find(version.event_id, version.number).value().created;
    std::mutex mutex;
    std::map<std::string, RebuiltProduct> products;
    const std::string info = store.versions().info_of(version.event_id, version.number);
    const Json published = Json::parse(info);
    const std::string software = published.at("software").at("version");
    // Releases before 1.0 solved for every observation at every tile, which can change the last digit of a sigma.
    ShakeMap map = build_map(stored_inputs(store, version), {}, software.starts_with("0.") ? 0 : usual_share_of_blocks);
    // A version keeps the warnings that it was published with, however a later release words them or raises them.
    map.fit.warnings = messages_from_json(published.at("warnings"));
    const auto keep = [&](const std::string& name, const std::string& content) {
        const std::lock_guard lock(mutex);
        products[name].content = content;
    };
    make_core_products(map, version.number, created, keep,
                       stored_format(store, version) == 1 ? make_geotiff_with_gdal : make_geotiff, software);
    products["info.json"].content = info;
    for (const auto& [name, hash] : store.versions().hashes_of(version.event_id, version.number)) {
        products[name].is_identical = sha256_hex(products[name].content) == hash;
    }
    return products;
}

}  // namespace vshake
