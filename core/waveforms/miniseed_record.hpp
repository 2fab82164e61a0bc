#pragma once

// One record of miniSEED 2 or 3. libmseed reads the header of version 2, and decodes the samples of both. That library
// has global state and prints its complaints, so it is used here alone, by one thread at a time.

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/domain/warning.hpp"

namespace vshake {

/// The length of the fixed header of miniSEED 2. That of version 3 is shorter, so this much is enough to recognise
/// either.
inline constexpr std::size_t version_2_header_bytes = 48;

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

/// SEED fills a block with such records: a sequence number, and then spaces.
bool starts_with_blank_record(std::string_view bytes);

/// Gives the length that the header at the start states, or nothing if too little of the record is there to tell.
std::optional<std::size_t> stated_record_bytes(std::string_view bytes);

/// The record at the start of the bytes; nothing if there is no whole and well-formed one.
std::optional<MiniseedRecord> read_miniseed_record(std::string_view bytes, MiniseedPart part);

/// The bytes that are neither a record nor padding.
struct UnreadBytes {
    std::size_t count = 0;
    bool are_last = false;  ///< some follow the last record, as when a file breaks off
};

/// Gives the header and the offset of each record that holds a waveform. A damaged record costs only itself.
UnreadBytes visit_miniseed_records(std::string_view bytes,
                                   const std::function<void(const MiniseedRecord&, std::size_t)>& visitor);

}  // namespace vshake
