#pragma once

#include <chrono>
#include <cstdint>
#include <mutex>

#include "config/settings.hpp"
#include "server/base/health.hpp"
#include "server/store/store.hpp"

namespace vshake {

/// Finds out whether a map could be stored now, by writing a file and a row, and tells Health. A server that
/// started on a full or read-only disk begins to write here.
class StorageCheck {
public:
    StorageCheck(Store& store, Store& token_store, Health& health, const Settings& settings)
        : store_(store), token_store_(token_store), health_(health), settings_(settings) {}

    /// Does nothing during another check or within a second of it, so that anyone may be allowed to ask.
    void run();
    std::uintmax_t free_bytes() const;

private:
    std::string find_problem();

    Store& store_;
    Store& token_store_;
    Health& health_;
    const Settings& settings_;
    std::mutex mutex_;
    std::chrono::steady_clock::time_point next_run_;
};

}  // namespace vshake
