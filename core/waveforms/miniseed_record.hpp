#pragma once

// One record of miniSEED 2, through libmseed. That library has global state and prints its complaints, so it is used
// here alone, by one thread at a time.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/domain/warning.hpp"

namespace vshake {

struct MiniseedRecord {
    std::size_t length = 0;  ///< in bytes
    std::string network;
    std::string station;
    std::string location;  ///< empty also where the record writes "--" for none
    std::string channel;
    std::int64_t start_us = 0;  ///< since 1970
    double rate_hz = 0;
    std::size_t sample_count = 0;  ///< 0 for a log or another record with no waveform
    std::vector<double> counts;    ///< only if asked for
    std::optional<Warning> fault;  ///< that the digitiser flagged, or that decoding found

    std::int64_t end_us() const;
};

enum class MiniseedPart { header, samples };

bool starts_with_miniseed_header(std::string_view bytes);

/// The record at the start of the bytes; nothing if there is no whole and well-formed one.
std::optional<MiniseedRecord> read_miniseed_record(std::string_view bytes, MiniseedPart part);

}  // namespace vshake
