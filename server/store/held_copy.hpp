#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>

#include "server/store/database.hpp"
#include "server/store/postgres_engine.hpp"

namespace vshake {

/// A node's own copy of the shared tables that serving needs, in SQLite, for when the database is out of reach.
class HeldCopy {
public:
    /// Opens the copy for reading, and makes it if need be.
    static std::unique_ptr<Engine> open(const std::filesystem::path& data_dir);

    HeldCopy(const std::filesystem::path& data_dir, const std::string& url, std::shared_ptr<const NodeState> node);

    /// Returns false if nothing has changed since the last time.
    bool update();

private:
    void add_new_rows();
    void add_new_assets();

    Database shared_;
    Database copy_;
    std::int64_t write_count_ = -1;
};

}  // namespace vshake
