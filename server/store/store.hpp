#pragma once

#include <filesystem>
#include <functional>
#include <memory>

#include "server/store/event_store.hpp"
#include "server/store/notice_store.hpp"
#include "server/store/observation_store.hpp"
#include "server/store/token_store.hpp"
#include "server/store/version_store.hpp"

namespace vshake {

/// One connection to the database in a data folder. All SQL is behind its parts. Safe to share between threads.
class Store {
public:
    /// Creates or migrates the database. Throws StorageError.
    explicit Store(const std::filesystem::path& data_dir);
    ~Store();

    /// All of `body` or none of it, and on disk by the time this returns.
    void transaction(const std::function<void()>& body);
    /// Keeps other threads out while `body` runs.
    void snapshot(const std::function<void()>& body);

    EventStore events() { return EventStore(*database_); }
    ObservationStore observations() { return ObservationStore(*database_); }
    VersionStore versions() { return VersionStore(*database_); }
    NoticeStore notices() { return NoticeStore(*database_); }
    TokenStore tokens() { return TokenStore(*database_); }

private:
    std::unique_ptr<Database> database_;
};

std::filesystem::path database_path(const std::filesystem::path& data_dir);

}  // namespace vshake
