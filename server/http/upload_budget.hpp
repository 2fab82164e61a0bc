#pragma once

#include <atomic>
#include <cstddef>
#include <memory>

namespace vshake {

/// The memory for request bodies that are arriving or waiting their turn. Safe to share between threads.
class UploadBudget {
public:
    /// A body this small needs no claim, so an origin never waits behind uploads.
    static constexpr std::size_t free_bytes = std::size_t{64} << 10;

    /// Reserves memory until the last copy of the result is destroyed. Returns null if there is no room now.
    std::shared_ptr<void> try_claim(std::size_t bytes) {
        const std::size_t limit = bytes > large_bytes ? total_bytes - bytes_kept_from_large : total_bytes;
        std::size_t held = held_bytes_;
        do {
            if (held + bytes > limit) {
                return nullptr;
            }
        } while (!held_bytes_.compare_exchange_weak(held, held + bytes));
        return {this, [bytes](UploadBudget* budget) { budget->held_bytes_ -= bytes; }};
    }

private:
    static constexpr std::size_t total_bytes = std::size_t{256} << 20;
    static constexpr std::size_t large_bytes = std::size_t{1} << 20;
    static constexpr std::size_t bytes_kept_from_large = std::size_t{32} << 20;

    std::atomic<std::size_t> held_bytes_ = 0;
};

}  // namespace vshake
