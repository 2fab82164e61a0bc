#include "core/waveforms/miniseed_record.hpp"

#include <libmseed.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <mutex>
#include <utility>

#include "core/waveforms/miniseed3_header.hpp"

namespace vshake {
namespace {

constexpr int longest_record = 65'536;
/// Version 3 has no limit of its own, and libmseed decodes up to 1 MiB.
constexpr std::size_t longest_version_3_record = 1'000'000;
constexpr int max_blockettes = 64;

struct Libmseed {
    std::mutex mutex;
    /// libmseed does not check the 16-bit offsets in a header, so it gets a copy of the record with spare room after
    /// it.
    std::vector<char> record = std::vector<char>(3 * longest_record);
    bool failed_integrity_check = false;
};

Libmseed& libmseed() {
    static Libmseed state;
    return state;
}

/// A failed Steim checksum is reported in no other way.
void note_libmseed_message(char* message) {
    if (std::string_view(message).find("integrity") != std::string_view::npos) {
        libmseed().failed_integrity_check = true;
    }
}

/// The fewest bytes that a sample takes, or nothing for an encoding that is not read.
std::optional<double> sample_bytes(int encoding) {
    switch (encoding) {
        case DE_STEIM1:
        case DE_STEIM2:
            return 0.5;
        case DE_INT16:
            return 2;
        case DE_INT32:
        case DE_FLOAT32:
            return 4;
        case DE_FLOAT64:
            return 8;
        default:
            return std::nullopt;
    }
}

/// A record's samples, as they are encoded.
struct EncodedSamples {
    std::string_view bytes;
    int encoding = 0;
    bool is_big_endian = false;
    DigitiserFlags flags;
};

std::optional<Warning> fault_in_header(const EncodedSamples& samples, std::size_t count) {
    const auto bytes = sample_bytes(samples.encoding);
    if (!bytes) {
        return Warning{"unreadable", "uses encoding " + std::to_string(samples.encoding) + "; convert it to Steim"};
    }
    if (*bytes * static_cast<double>(count) > static_cast<double>(samples.bytes.size())) {
        return Warning{"corrupt", "has a record that states more samples than it holds"};
    }
    if (samples.flags.is_clipped) {
        return Warning{"clipped", "is flagged by its digitiser as saturated"};
    }
    if (samples.flags.has_spikes) {
        return Warning{"spike", "is flagged by its digitiser for spikes or glitches"};
    }
    if (samples.flags.is_padded) {
        return Warning{"gap", "is flagged by its digitiser as padded"};
    }
    if (samples.flags.is_calibration) {
        return Warning{"calibration", "holds a calibration signal"};
    }
    return std::nullopt;
}

/// Checks what libmseed does not. That library infers the byte order from the date without checking the other order,
/// takes quadratic time in the number of blockettes, and writes past a blockette 2000 that states too small a length.
bool is_safe_to_unpack(std::string_view bytes) {
    bool is_swapped = false;
    const auto word_at = [&](std::size_t offset) -> std::size_t {
        std::uint16_t word = 0;
        std::memcpy(&word, bytes.data() + offset, sizeof word);
        return is_swapped ? __builtin_bswap16(word) : word;
    };
    const auto has_date = [&] { return MS_ISVALIDYEARDAY(word_at(20), word_at(22)); };
    is_swapped = !has_date();
    if (!has_date()) {
        return false;
    }
    std::size_t offset = word_at(46);
    for (int count = 1; offset != 0 && offset + 6 <= bytes.size(); ++count) {
        constexpr std::size_t shortest_opaque_blockette = 15;
        if (count > max_blockettes || (word_at(offset) == 2000 && word_at(offset + 4) < shortest_opaque_blockette)) {
            return false;
        }
        offset = word_at(offset + 2) > offset ? word_at(offset + 2) : 0;
    }
    return true;
}

template <typename Sample>
std::vector<double> counts_as(const MSRecord& record) {
    const auto* first = static_cast<const Sample*>(record.datasamples);
    return std::vector<double>(first, first + record.numsamples);
}

/// Gives nothing if the samples fail their own checks.
std::optional<std::vector<double>> decoded_counts(const EncodedSamples& samples, std::size_t count) {
    // libmseed looks for the samples behind a header of version 2, and wants them aligned.
    constexpr std::size_t offset = 64;
    std::vector<char> padded(offset + std::max<std::size_t>(samples.bytes.size(), MINRECLEN));
    std::ranges::copy(samples.bytes, padded.begin() + offset);
    fsdh_s header{};
    header.data_offset = offset;
    MSRecord record{};
    record.record = padded.data();
    record.reclen = static_cast<int>(padded.size());
    record.fsdh = &header;
    record.encoding = static_cast<std::int8_t>(samples.encoding);
    record.samplecnt = static_cast<std::int64_t>(count);
    const std::lock_guard lock(libmseed().mutex);
    ms_loginit(note_libmseed_message, nullptr, note_libmseed_message, nullptr);
    libmseed().failed_integrity_check = false;
    record.numsamples =
        msr_unpack_data(&record, samples.is_big_endian == (std::endian::native == std::endian::big) ? 0 : 1, 0);
    const std::unique_ptr<void, decltype(&std::free)> owned(record.datasamples, std::free);
    if (record.numsamples != record.samplecnt || libmseed().failed_integrity_check) {
        return std::nullopt;
    }
    return record.sampletype == 'i'   ? counts_as<std::int32_t>(record)
           : record.sampletype == 'f' ? counts_as<float>(record)
                                      : counts_as<double>(record);
}

/// Does what is the same in both versions, once the header is read.
MiniseedRecord with_samples(MiniseedRecord record, const EncodedSamples& samples, MiniseedPart part) {
    if (samples.encoding == DE_ASCII || record.sample_count == 0 || !(record.rate_hz > 1e-4 && record.rate_hz < 1e6)) {
        record.sample_count = 0;
        return record;
    }
    if (!record.fault) {
        record.fault = fault_in_header(samples, record.sample_count);
    }
    if (part == MiniseedPart::samples && !record.fault) {
        if (auto counts = decoded_counts(samples, record.sample_count)) {
            record.counts = std::move(*counts);
        } else {
            record.fault = {"corrupt", "has a record that fails its integrity check"};
        }
    }
    return record;
}

bool starts_with_version_2_header(std::string_view bytes) {
    return bytes.size() >= version_2_header_bytes && MS_ISVALIDHEADER(bytes.data());
}

std::optional<MiniseedRecord> read_version_2(std::string_view bytes, MiniseedPart part) {
    if (bytes.size() < MINRECLEN || !starts_with_version_2_header(bytes) || !is_safe_to_unpack(bytes)) {
        return std::nullopt;
    }
    Libmseed& library = libmseed();
    std::unique_lock lock(library.mutex);
    ms_loginit(note_libmseed_message, nullptr, note_libmseed_message, nullptr);
    // ms_detect() reads a few bytes past the length that it is given.
    const int length =
        ms_detect(bytes.data(), static_cast<int>(std::min<std::size_t>(bytes.size(), longest_record)) - 16);
    if (length < MINRECLEN || length > longest_record || length > std::ssize(bytes)) {
        return std::nullopt;
    }
    std::copy_n(bytes.begin(), length, library.record.begin());
    const auto release = [](MSRecord* held) { msr_free(&held); };
    MSRecord* unpacked = nullptr;
    const int status = msr_unpack(library.record.data(), length, &unpacked, 0, 0);
    const std::unique_ptr<MSRecord, decltype(release)> header(unpacked, release);
    lock.unlock();
    if (status != MS_NOERROR || header->reclen != length) {
        return std::nullopt;
    }
    const std::size_t offset = header->fsdh->data_offset;
    const bool has_samples = offset >= version_2_header_bytes && std::cmp_less(offset, length);
    // These are the data quality and activity flags of the SEED manual's fixed header.
    const unsigned quality = header->fsdh->dq_flags;
    return with_samples({static_cast<std::size_t>(length), header->network, header->station,
                         std::string_view(header->location) == "--" ? "" : header->location, header->channel,
                         header->starttime, header->samprate, static_cast<std::size_t>(header->samplecnt)},
                        {has_samples ? bytes.substr(offset, length - offset) : "",
                         header->encoding,
                         header->byteorder > 0,
                         {.is_clipped = (quality & 0x03U) != 0,
                          .has_spikes = (quality & 0x0CU) != 0,
                          .is_padded = (quality & 0x10U) != 0,
                          .is_calibration = (header->fsdh->act_flags & 0x01U) != 0}},
                        part);
}

std::optional<MiniseedRecord> read_version_3(std::string_view bytes, MiniseedPart part) {
    auto header = read_miniseed3_header(bytes.substr(0, longest_version_3_record));
    if (!header) {
        return std::nullopt;
    }
    if (!header->has_right_checksum) {
        header->record.fault = {"corrupt", "has a record that fails its checksum"};
    }
    // No encoding holds more, and a damaged count must not put the record's end centuries away.
    header->record.sample_count = std::min(header->record.sample_count, 2 * header->record.length);
    const bool is_steim = header->encoding == DE_STEIM1 || header->encoding == DE_STEIM2;
    return with_samples(
        std::move(header->record),
        {.bytes = header->payload, .encoding = header->encoding, .is_big_endian = is_steim, .flags = header->flags},
        part);
}

}  // namespace

std::int64_t MiniseedRecord::end_us() const {
    return start_us + std::llround(1e6 * static_cast<double>(sample_count) / rate_hz);
}

bool starts_with_miniseed_header(std::string_view bytes) {
    return starts_with_version_2_header(bytes) || miniseed3_record_bytes(bytes);
}

bool starts_with_blank_record(std::string_view bytes) {
    return bytes.size() >= version_2_header_bytes && MS_ISVALIDBLANK(bytes.data());
}

std::optional<std::size_t> stated_record_bytes(std::string_view bytes) {
    // This is the length of the shortest record of version 2. It is enough to find blockette 1000, in either byte
    // order.
    constexpr std::size_t head_bytes = 128;
    if (const auto length = miniseed3_record_bytes(bytes); length || bytes.size() < head_bytes) {
        return length;
    }
    const auto byte = [&](std::size_t at) -> std::size_t { return static_cast<unsigned char>(bytes[at]); };
    for (const bool is_big_endian : {true, false}) {
        const auto word = [&](std::size_t at) {
            return is_big_endian ? byte(at) << 8U | byte(at + 1) : byte(at + 1) << 8U | byte(at);
        };
        for (std::size_t at = word(46); at >= version_2_header_bytes && at + 8 <= head_bytes;
             at = word(at + 2) > at ? word(at + 2) : 0) {
            if (word(at) == 1000 && byte(at + 6) >= 7 && byte(at + 6) <= 16) {
                return std::size_t{1} << byte(at + 6);
            }
        }
    }
    return 512;  // the usual length in a stream
}

std::optional<MiniseedRecord> read_miniseed_record(std::string_view bytes, MiniseedPart part) {
    return bytes.starts_with("MS") ? read_version_3(bytes, part) : read_version_2(bytes, part);
}

UnreadBytes visit_miniseed_records(std::string_view bytes,
                                   const std::function<void(const MiniseedRecord&, std::size_t)>& visitor) {
    UnreadBytes unread;
    for (std::size_t offset = 0, padding_from = 0; offset < bytes.size();) {
        const std::string_view rest = bytes.substr(offset);
        if (const auto record = read_miniseed_record(rest, MiniseedPart::header)) {
            unread.are_last = false;
            if (record->sample_count > 0) {
                visitor(*record, offset);
            }
            padding_from = offset += record->length;
        } else if (starts_with_blank_record(rest)) {
            padding_from = offset += version_2_header_bytes;
        } else if (++offset; std::string_view(" \0\r\n", 4).find(rest.front()) == std::string_view::npos) {
            // Records of version 3 have any length, so the next one is looked for at every byte.
            unread.count += offset - std::exchange(padding_from, offset);
            unread.are_last = true;
        }
    }
    return unread;
}

}  // namespace vshake
