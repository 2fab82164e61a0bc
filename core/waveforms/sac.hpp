#pragma once

// Binary SAC, header versions 6 and 7, in either byte order. A file holds one channel.

#include <optional>
#include <string>
#include <string_view>

#include "core/waveforms/station_xml.hpp"
#include "core/waveforms/trace.hpp"

namespace vshake {

bool is_sac(std::string_view bytes);

/// What a file's header says.
struct SacChannel {
    const RecordFile* file;
    ChannelCodes codes;
    TraceHeader header;
    std::optional<UtcTime> start;
    double step_s = 0;
    std::size_t sample_count = 0;
};

/// Throws InputError unless the file holds a whole, evenly spaced time series. The file must outlive the result.
SacChannel read_sac_channel(const RecordFile& file, std::string_view bytes);

/// `given_unit` may be empty. It goes before the header's unit, but not before the inventory's for counts.
ListedTrace list_sac(const SacChannel& channel, const Inventory& inventory, const std::string& given_unit);

}  // namespace vshake
