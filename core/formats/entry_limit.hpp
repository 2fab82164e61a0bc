#pragma once

#include <fmt/core.h>

#include "core/base/input_error.hpp"
#include "core/domain/observations.hpp"
#include "core/formats/csv.hpp"

namespace vshake {

/// Storing takes some 600 bytes for each, and a file can state one in four.
inline constexpr std::size_t max_channel_parts_per_file = 300'000;

/// Counts a station's channels and their amplitudes.
inline std::size_t channel_parts_of(const Station& station) {
    std::size_t count = 0;
    for (const auto& channel : station.channels) {
        count += 1 + channel.amplitudes.size();
    }
    return count;
}

/// Returns the count, or throws InputError if it is more than one file may have.
inline std::size_t checked_channel_parts(std::size_t count) {
    if (count > max_channel_parts_per_file) {
        throw InputError("input", fmt::format("has more than {} channels and amplitudes; send it in parts",
                                              max_channel_parts_per_file));
    }
    return count;
}

/// A list of stations or reports may be as long in any format as in CSV. A refused entry costs far more than its bytes.
inline void require_entry_count(std::size_t count) {
    if (count > max_csv_rows) {
        throw InputError("input", fmt::format("has more than {} entries; send it in parts", max_csv_rows));
    }
}

}  // namespace vshake
