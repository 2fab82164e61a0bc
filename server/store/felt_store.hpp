#pragma once

#include <functional>
#include <string>

#include "grid/mapping/felt_cells.hpp"

namespace vshake {

class Database;

class FeltStore {
public:
    explicit FeltStore(Database& database) : database_(database) {}

    /// Replaces any answer with that key.
    void save(const std::string& key, const FeltAnswer& answer);
    void for_each_since(UtcTime time, const std::function<void(const std::string& key, FeltAnswer)>& take);
    void forget_before(UtcTime time);

private:
    Database& database_;
};

}  // namespace vshake
