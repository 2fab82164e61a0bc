#include "core/waveforms/miniseed3_header.hpp"

#include <boost/crc.hpp>

#include <bit>
#include <chrono>
#include <cstdint>

#include "core/base/json.hpp"
#include "core/base/text.hpp"

namespace vshake {
namespace {

/// Where a field of the fixed header lies. All are little-endian.
struct HeaderField {
    std::size_t offset;
    std::size_t bytes;

    std::uint64_t in(std::string_view header) const {
        std::uint64_t value = 0;
        for (std::size_t i = bytes; i-- > 0;) {
            value = value << 8U | static_cast<unsigned char>(header[offset + i]);
        }
        return value;
    }
};

namespace header_field {
constexpr HeaderField flags{3, 1};
constexpr HeaderField nanosecond{4, 4};
constexpr HeaderField year{8, 2};
constexpr HeaderField day_of_year{10, 2};
constexpr HeaderField hour{12, 1};
constexpr HeaderField minute{13, 1};
constexpr HeaderField second{14, 1};
constexpr HeaderField encoding{15, 1};
constexpr HeaderField rate_or_period{16, 8};
constexpr HeaderField sample_count{24, 4};
constexpr HeaderField checksum{28, 4};
constexpr HeaderField identifier_bytes{33, 1};
constexpr HeaderField extra_bytes{34, 2};
constexpr HeaderField payload_bytes{36, 4};
}  // namespace header_field

std::optional<std::int64_t> start_us_in(std::string_view header) {
    using namespace std::chrono;
    const auto year_number = static_cast<int>(header_field::year.in(header));
    const days day(header_field::day_of_year.in(header));
    const hours hour(header_field::hour.in(header));
    const minutes minute(header_field::minute.in(header));
    const seconds second(header_field::second.in(header));  // 60 in a leap second
    const nanoseconds fraction(header_field::nanosecond.in(header));
    if (year_number < 1900 || year_number > 2100 || day < days(1) || day > days(366) || hour > 23h || minute > 59min ||
        second > 60s || fraction >= 1s) {
        return std::nullopt;
    }
    const auto time = sys_days(year(year_number) / January / 1) + day - days(1) + hour + minute + second +
                      round<microseconds>(fraction);
    return microseconds(time.time_since_epoch()).count();
}

/// CRC-32C of the whole record, with the checksum's own field as zeros.
std::uint32_t checksum_of(std::string_view record) {
    boost::crc_optimal<32, 0x1EDC'6F41, 0xFFFF'FFFF, 0xFFFF'FFFF, true, true> crc;
    const auto [offset, bytes] = header_field::checksum;
    for (const std::string_view part :
         {record.substr(0, offset), std::string_view("\0\0\0\0", bytes), record.substr(offset + bytes)}) {
        crc.process_bytes(part.data(), part.size());
    }
    return crc.checksum();
}

/// "FDSN:RO_VRI__H_N_Z" is RO.VRI..HNZ. Any other identifier becomes the station's code, so that errors can name it.
void read_identifier(std::string_view identifier, MiniseedRecord& record) {
    const auto colon = identifier.find(':');
    const auto codes = split(identifier.substr(colon + 1), '_');
    if (!identifier.substr(0, colon).ends_with("FDSN") || codes.size() != 6) {
        record.station = shortened(identifier, 20);
        return;
    }
    constexpr std::size_t longest_code = 8;
    const auto code = [&](std::size_t index) { return std::string(codes[index].substr(0, longest_code)); };
    record.network = code(0);
    record.station = code(1);
    record.location = code(2) == "--" ? "" : code(2);
    record.channel = code(3) + code(4) + code(5);
}

DigitiserFlags flags_in(std::string_view header, std::string_view extra_headers) {
    DigitiserFlags flags{.is_calibration = (header_field::flags.in(header)&1U) != 0};
    if (extra_headers.empty()) {
        return flags;
    }
    // Deeper values are dropped as they are read, so that no nesting can exhaust the stack.
    const Json extra = Json::parse(
        extra_headers, [](int depth, Json::parse_event_t, const Json&) { return depth <= 3; }, false);
    const auto is_set = [&](const char* name) {
        const Json* value = &extra;
        for (const char* key : {"FDSN", "Flags", name}) {
            if (!value->contains(key)) {
                return false;
            }
            value = &value->at(key);
        }
        return *value == true;
    };
    flags.is_clipped = is_set("AmplifierSaturation") || is_set("DigitizerClipping");
    flags.has_spikes = is_set("Spikes") || is_set("Glitches");
    flags.is_padded = is_set("MissingData");
    return flags;
}

}  // namespace

std::optional<std::size_t> miniseed3_record_bytes(std::string_view bytes) {
    if (bytes.size() < miniseed3_fixed_bytes || !bytes.starts_with("MS\x03") || !start_us_in(bytes)) {
        return std::nullopt;
    }
    return miniseed3_fixed_bytes + header_field::identifier_bytes.in(bytes) + header_field::extra_bytes.in(bytes) +
           header_field::payload_bytes.in(bytes);
}

std::optional<Miniseed3Header> read_miniseed3_header(std::string_view bytes) {
    const auto length = miniseed3_record_bytes(bytes);
    if (!length || *length > bytes.size()) {
        return std::nullopt;
    }
    bytes = bytes.substr(0, *length);
    const auto identifier = bytes.substr(miniseed3_fixed_bytes, header_field::identifier_bytes.in(bytes));
    const auto extra = bytes.substr(miniseed3_fixed_bytes + identifier.size(), header_field::extra_bytes.in(bytes));
    const auto rate_or_period = std::bit_cast<double>(header_field::rate_or_period.in(bytes));
    Miniseed3Header header{.record = {.length = *length,
                                      .start_us = start_us_in(bytes).value_or(0),
                                      .rate_hz = rate_or_period < 0 ? -1 / rate_or_period : rate_or_period,
                                      .sample_count = header_field::sample_count.in(bytes)},
                           .encoding = static_cast<int>(header_field::encoding.in(bytes)),
                           .payload = bytes.substr(miniseed3_fixed_bytes + identifier.size() + extra.size()),
                           .flags = flags_in(bytes, extra),
                           .has_right_checksum = checksum_of(bytes) == header_field::checksum.in(bytes)};
    read_identifier(identifier, header.record);
    return header;
}

}  // namespace vshake
