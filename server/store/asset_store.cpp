#include "server/store/asset_store.hpp"

#include "server/base/crypto.hpp"
#include "server/base/gzip.hpp"
#include "server/store/database.hpp"

namespace vshake {

Asset::Asset(std::string bytes) : content(std::move(bytes)), sha256(sha256_hex(content)) {}

void AssetStore::keep(const Asset& asset) {
    if (!asset.sha256.empty() && database_.integer("SELECT count(*) FROM assets WHERE sha256 = ?", asset.sha256) == 0) {
        database_.execute("INSERT INTO assets VALUES (?, ?) ON CONFLICT (sha256) DO NOTHING", asset.sha256,
                          Blob{gzip(asset.content)});
    }
}

std::string AssetStore::load(const std::string& sha256) {
    const auto packed = database_.first(first_text, "SELECT content FROM assets WHERE sha256 = ?", sha256);
    std::string content = packed ? gunzip(*packed) : "";
    if (sha256_hex(content) != sha256) {
        throw std::runtime_error("the stored asset " + sha256 + " is missing or damaged");
    }
    return content;
}

}  // namespace vshake
