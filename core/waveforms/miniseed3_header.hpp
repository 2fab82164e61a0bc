#pragma once

// The header of a miniSEED 3 record, as the FDSN defines it (docs.fdsn.org/projects/miniseed3). Debian's libmseed is
// older than that format.

#include <optional>
#include <string_view>

#include "core/waveforms/miniseed_record.hpp"

namespace vshake {

/// The format's version 3 has a header of this length, and then a source identifier, extra headers and the samples.
inline constexpr std::size_t miniseed3_fixed_bytes = 40;

/// The flags that version 2 keeps in its fixed header, and version 3 mostly in its extra headers.
struct DigitiserFlags {
    bool is_clipped = false;
    bool has_spikes = false;
    bool is_padded = false;
    bool is_calibration = false;
};

struct Miniseed3Header {
    MiniseedRecord record;  ///< with the sample count as stated, and no fault
    int encoding = 0;       ///< SEED's code, as in version 2
    std::string_view payload;
    DigitiserFlags flags;
    bool has_right_checksum = false;
};

/// Gives the record's length, or nothing if the bytes do not start with a fixed header that has a possible time.
std::optional<std::size_t> miniseed3_record_bytes(std::string_view bytes);

/// Gives nothing unless the bytes start with a whole record.
std::optional<Miniseed3Header> read_miniseed3_header(std::string_view bytes);

}  // namespace vshake
