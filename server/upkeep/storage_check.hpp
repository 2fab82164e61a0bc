#pragma once

#include <chrono>
#include <cstdint>
#include <mutex>

#include "config/settings.hpp"
#include "server/store/store.hpp"
#include "server/upkeep/health.hpp"

namespace vshake {

/// Finds out whether a map could be stored now, by writing a file and a row, and tells Health.
class StorageCheck {
public:
    StorageCheck(Store& store, Health& health, const Settings& settings)
        : store_(store), health_(health), settings_(settings) {}

    /// Does nothing within a second of the last check, so that anyone may be allowed to ask.
    void run();
    std::uintmax_t free_bytes() const;

private:
    std::string find_problem();

    Store& store_;
    Health& health_;
    const Settings& settings_;
    std::mutex mutex_;
    std::chrono::steady_clock::time_point next_run_;
};

}  // namespace vshake
