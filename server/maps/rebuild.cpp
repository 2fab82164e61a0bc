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
    make_core_products(build_map(stored_inputs(store, version)), version.number, created,
                       [&](const std::string& name, const std::string& content) {
                           const std::lock_guard lock(mutex);
                           products[name].content = content;
                       });
    products["info.json"].content = store.versions().info_of(version.event_id, version.number);
    for (const auto& [name, hash] : store.versions().hashes_of(version.event_id, version.number)) {
        products[name].is_identical = sha256_hex(products[name].content) == hash;
    }
    return products;
}

}  // namespace vshake
