#pragma once

#include <algorithm>
#include <chrono>

namespace vshake {

/// Converts a setting given in seconds to a duration.
inline std::chrono::milliseconds from_seconds(double seconds) {
    return std::chrono::ceil<std::chrono::milliseconds>(std::chrono::duration<double>(seconds));
}

/// Delays between retries that double up to a limit.
struct Backoff {
    std::chrono::milliseconds first;
    std::chrono::milliseconds longest;

    constexpr std::chrono::milliseconds after(int failures) const {
        return failures < 1 ? std::chrono::milliseconds(0)
                            : std::min(first * (1L << std::min(failures - 1, 30)), longest);
    }
};

}  // namespace vshake
