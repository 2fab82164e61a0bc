#pragma once

// miniSEED files, in which a channel's records may be in any order, among those of others, and in several files.

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "core/waveforms/station_xml.hpp"
#include "core/waveforms/trace.hpp"

namespace vshake {

bool is_miniseed(std::string_view bytes);

class MiniseedIndex {
public:
    /// Notes where each channel's records lie. Throws InputError if the file holds no waveform.
    void add(const RecordFile& file, std::string_view bytes, std::vector<std::string>& warnings);

    /// They load in physical units, and do not depend on this index or on the inventory.
    std::vector<ListedTrace> traces(const Inventory& inventory) const;

    /// Records of one channel that follow each other in a file.
    struct Stretch {
        const RecordFile* file;
        std::size_t offset;
        std::size_t length;
    };

    struct IndexedChannel {
        TraceHeader header;
        std::vector<Stretch> stretches;
        std::int64_t start_us = 0;
        std::int64_t end_us = 0;
        std::optional<std::int64_t> cut_at_us;  ///< where its file breaks off
    };

private:
    std::map<std::string, IndexedChannel> channels_;
};

}  // namespace vshake
