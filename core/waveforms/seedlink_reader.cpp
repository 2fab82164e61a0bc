#include "core/waveforms/seedlink_reader.hpp"

#include "core/waveforms/miniseed_record.hpp"

namespace vshake {
namespace {

constexpr std::size_t frame_head_bytes = 8;
/// The shortest record, which is enough to find its length in.
constexpr std::size_t record_head_bytes = 128;

bool starts_as_frame(std::string_view bytes) {
    return bytes.size() > frame_head_bytes && bytes.starts_with("SL") &&
           (bytes.starts_with("SLINFO") || bytes.find_first_not_of("0123456789ABCDEFabcdef", 2) >= frame_head_bytes) &&
           starts_with_miniseed_header(bytes.substr(frame_head_bytes));
}

/// Reads the length from blockette 1000, in either byte order. Without one, it is the protocol's usual 512.
std::size_t stated_length(std::string_view record) {
    const auto byte = [&](std::size_t at) -> std::size_t { return static_cast<unsigned char>(record[at]); };
    for (const bool is_big_endian : {true, false}) {
        const auto word = [&](std::size_t at) {
            return is_big_endian ? byte(at) << 8U | byte(at + 1) : byte(at + 1) << 8U | byte(at);
        };
        for (std::size_t at = word(46); at >= 48 && at + 8 <= record_head_bytes;
             at = word(at + 2) > at ? word(at + 2) : 0) {
            if (word(at) == 1000 && byte(at + 6) >= 7 && byte(at + 6) <= 16) {
                return std::size_t{1} << byte(at + 6);
            }
        }
    }
    return 512;
}

/// Finds where another frame starts inside this one, as it does when this one was cut short.
std::size_t start_of_inner_frame(std::string_view bytes, std::size_t frame_bytes) {
    for (auto at = bytes.find("SL", 1); at < frame_bytes; at = bytes.find("SL", at + 1)) {
        if (starts_as_frame(bytes.substr(at))) {
            return at;
        }
    }
    return 0;
}

}  // namespace

std::vector<SeedlinkFrame> SeedlinkReader::feed(std::string_view bytes) {
    held_ += bytes;
    std::vector<SeedlinkFrame> frames;
    std::string_view rest = held_;
    const auto skip = [&](std::size_t count) {
        junk_bytes_ += count;
        rest.remove_prefix(count);
        is_in_step_ = false;
    };
    while (true) {
        if (is_in_step_ && (rest == "END" || rest.starts_with("ERROR\r"))) {
            frames.push_back({rest == "END" ? SeedlinkFrame::Kind::end : SeedlinkFrame::Kind::error});
            rest.remove_prefix(rest == "END" ? 3 : 6);
            continue;
        }
        if (rest.size() < frame_head_bytes + record_head_bytes) {
            break;
        }
        if (!starts_as_frame(rest)) {
            skip(std::min(rest.find("SL", 1), rest.size() - 1));
            continue;
        }
        const std::size_t length = stated_length(rest.substr(frame_head_bytes));
        if (const auto inner = start_of_inner_frame(rest.substr(0, frame_head_bytes + length + record_head_bytes),
                                                    frame_head_bytes + length)) {
            skip(inner);
            continue;
        }
        if (rest.size() < frame_head_bytes + length) {
            break;
        }
        frames.push_back({rest.starts_with("SLINFO") ? SeedlinkFrame::Kind::info : SeedlinkFrame::Kind::data,
                          std::string(rest.substr(frame_head_bytes, length))});
        rest.remove_prefix(frame_head_bytes + length);
        is_in_step_ = true;
    }
    held_.erase(0, held_.size() - rest.size());
    return frames;
}

}  // namespace vshake
