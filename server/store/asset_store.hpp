#pragma once

#include <stdexcept>
#include <string>

namespace vshake {

class Database;

/// Bytes that many versions share, with their hash.
struct Asset {
    Asset() = default;
    explicit Asset(std::string bytes);

    std::string content;
    std::string sha256;  ///< empty if there is no such asset
};

/// Keeps each asset once, for as long as the data folder lives.
class AssetStore {
public:
    explicit AssetStore(Database& database) : database_(database) {}

    /// Does nothing if the asset is empty, or is there already.
    void keep(const Asset& asset);
    /// Throws std::runtime_error if it is missing or damaged.
    std::string load(const std::string& sha256);

private:
    Database& database_;
};

}  // namespace vshake
