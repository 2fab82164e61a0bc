#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace vshake {

struct SeedlinkFrame {
    enum class Kind { data, info, end, error };

    Kind kind = Kind::data;
    std::string record;          ///< miniSEED, for data and info
    std::uint32_t sequence = 0;  ///< the server's number for a data packet
};

/// Cuts the byte stream of SeedLink 3 into frames. A frame has no length and no checksum of its own, so the length
/// comes from its record, and after junk the reader looks for the next thing that starts as a frame does.
class SeedlinkReader {
public:
    static constexpr std::size_t max_record_bytes = 65'536;

    /// Takes any piece of the stream, and returns the frames that it completes.
    std::vector<SeedlinkFrame> feed(std::string_view bytes);

    std::size_t junk_bytes() const { return junk_bytes_; }
    /// Never more than one frame.
    std::size_t held_bytes() const { return held_.size(); }

private:
    std::string held_;
    std::size_t junk_bytes_ = 0;
    bool is_in_step_ = true;  // the last thing read was a whole frame
};

}  // namespace vshake
