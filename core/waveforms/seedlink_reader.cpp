#include "core/waveforms/seedlink_reader.hpp"

#include <charconv>

#include "core/waveforms/miniseed_record.hpp"

namespace vshake {
namespace {

constexpr std::size_t frame_head_bytes = 8;

bool starts_as_frame(std::string_view bytes) {
    return bytes.size() > frame_head_bytes && bytes.starts_with("SL") &&
           (bytes.starts_with("SLINFO") || bytes.find_first_not_of("0123456789ABCDEFabcdef", 2) >= frame_head_bytes) &&
           starts_with_miniseed_header(bytes.substr(frame_head_bytes));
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
        if (rest.size() < frame_head_bytes + version_2_header_bytes) {
            break;
        }
        if (!starts_as_frame(rest)) {
            skip(std::min(rest.find("SL", 1), rest.size() - 1));
            continue;
        }
        const auto stated = stated_record_bytes(rest.substr(frame_head_bytes));
        if (!stated) {
            break;
        }
        const std::size_t length = *stated;
        if (length > max_record_bytes) {
            skip(1);
            continue;
        }
        if (const auto inner = start_of_inner_frame(rest.substr(0, frame_head_bytes + length + version_2_header_bytes),
                                                    frame_head_bytes + length)) {
            skip(inner);
            continue;
        }
        if (rest.size() < frame_head_bytes + length) {
            break;
        }
        auto& frame = frames.emplace_back(
            SeedlinkFrame{rest.starts_with("SLINFO") ? SeedlinkFrame::Kind::info : SeedlinkFrame::Kind::data,
                          std::string(rest.substr(frame_head_bytes, length))});
        std::from_chars(&rest[2], &rest[frame_head_bytes], frame.sequence, 16);
        rest.remove_prefix(frame_head_bytes + length);
        is_in_step_ = true;
    }
    held_.erase(0, held_.size() - rest.size());
    return frames;
}

}  // namespace vshake
