#pragma once

// Binary SAC, written from the manual's table of header words.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "tests/support/synthetic_records.hpp"

namespace vshake::test {

/// Station XX.ONE at 27.5 E, 45.75 N and 100 Hz. It starts at 2026-01-01T00:00:00Z, 1.5 s after its reference time.
struct SyntheticSac {
    std::vector<double> samples;
    int idep = 5;
    int version = 6;
    bool is_big_endian = false;
    std::string channel = "HNE";

    std::string bytes() const {
        std::string file;
        const auto put = [&](auto value) {
            auto raw = std::bit_cast<std::array<char, sizeof value>>(value);
            if (is_big_endian != (std::endian::native == std::endian::big)) {
                std::ranges::reverse(raw);
            }
            file.append(raw.data(), raw.size());
        };
        std::vector<float> reals(70, -12345);
        reals[0] = 0.01F;
        reals[5] = 1.5F;
        reals[31] = 45.75F;
        reals[32] = 27.5F;
        std::ranges::for_each(reals, put);
        std::vector<std::int32_t> integers{2025, 365, 23, 59, 58, 500, version};
        integers.resize(40, -12345);
        integers[9] = static_cast<std::int32_t>(samples.size());
        integers[15] = 1;  // a time series
        integers[16] = idep;
        integers[35] = 1;  // evenly spaced
        std::ranges::for_each(integers, put);
        for (int field = 0; field < 24; ++field) {
            file += fmt::format("{:<8}", field == 0 ? "ONE" : field == 20 ? channel : field == 21 ? "XX" : "-12345");
        }
        for (const double sample : samples) {
            put(static_cast<float>(sample));
        }
        if (version == 7) {
            std::vector<double> footer{0.01, 1.5};
            footer.resize(22, -12345);
            std::ranges::for_each(footer, put);
        }
        return file;
    }
};

/// With the sensitivity of synthetic_station_xml().
inline SyntheticSac sac_in_counts(std::vector<double> values_cm_s2) {
    for (double& value : values_cm_s2) {
        value = std::round(value * synthetic_counts_per_cm) + 1234;
    }
    return {std::move(values_cm_s2)};
}

inline SyntheticSac sac_in_nanometres(std::vector<double> values_cm_s2) {
    for (double& value : values_cm_s2) {
        value *= 1e7;
    }
    return {std::move(values_cm_s2), 8};
}

}  // namespace vshake::test
