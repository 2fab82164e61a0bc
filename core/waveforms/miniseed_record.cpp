#include "core/waveforms/miniseed_record.hpp"

#include <libmseed.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <memory>
#include <mutex>

namespace vshake {
namespace {

constexpr int longest_record = 65'536;
constexpr int max_blockettes = 64;

struct Libmseed {
    std::mutex mutex;
    /// It trusts the 16-bit offsets in a header, so it gets a copy with room after it.
    std::vector<char> record = std::vector<char>(3 * longest_record);
    bool failed_integrity_check = false;
};

Libmseed& libmseed() {
    static Libmseed state;
    return state;
}

/// A failed Steim checksum is reported in no other way.
void hear_complaint(char* message) {
    if (std::string_view(message).find("integrity") != std::string_view::npos) {
        libmseed().failed_integrity_check = true;
    }
}

/// Bytes for each sample: 0 if that varies, and nothing for an encoding that is not read.
std::optional<int> sample_bytes(int encoding) {
    switch (encoding) {
        case DE_STEIM1:
        case DE_STEIM2:
            return 0;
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

/// The activity and data quality flags of the SEED manual's fixed header.
std::optional<Warning> fault_in_header(const MSRecord& record) {
    const auto bytes = sample_bytes(record.encoding);
    if (!bytes) {
        return Warning{"unreadable", "uses encoding " + std::to_string(record.encoding) + "; convert it to Steim"};
    }
    if (record.fsdh->data_offset < 48 || record.fsdh->data_offset + *bytes * record.samplecnt > record.reclen) {
        return Warning{"corrupt", "has a record that states more samples than it holds"};
    }
    const unsigned quality = record.fsdh->dq_flags;
    if ((quality & 0x03U) != 0) {
        return Warning{"clipped", "is flagged by its digitiser as saturated"};
    }
    if ((quality & 0x0CU) != 0) {
        return Warning{"spike", "is flagged by its digitiser for spikes or glitches"};
    }
    if ((quality & 0x10U) != 0) {
        return Warning{"gap", "is flagged by its digitiser as padded"};
    }
    if ((record.fsdh->act_flags & 0x01U) != 0) {
        return Warning{"calibration", "holds a calibration signal"};
    }
    return std::nullopt;
}

/// What libmseed takes on trust. It tells the byte order by the date without checking the other order, takes time by
/// the square of the number of blockettes, and writes past a blockette 2000 that states too small a length.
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

}  // namespace

std::int64_t MiniseedRecord::end_us() const {
    return start_us + std::llround(1e6 * static_cast<double>(sample_count) / rate_hz);
}

bool starts_with_miniseed_header(std::string_view bytes) {
    return bytes.size() >= 48 && MS_ISVALIDHEADER(bytes.data());
}

std::optional<MiniseedRecord> read_miniseed_record(std::string_view bytes, MiniseedPart part) {
    if (bytes.size() < MINRECLEN || !starts_with_miniseed_header(bytes) || !is_safe_to_unpack(bytes)) {
        return std::nullopt;
    }
    Libmseed& library = libmseed();
    const std::lock_guard lock(library.mutex);
    ms_loginit(hear_complaint, nullptr, hear_complaint, nullptr);
    // It reads a few bytes past the length that it is given.
    const int length =
        ms_detect(bytes.data(), static_cast<int>(std::min<std::size_t>(bytes.size(), longest_record)) - 16);
    if (length < MINRECLEN || length > longest_record || length > std::ssize(bytes)) {
        return std::nullopt;
    }
    std::copy_n(bytes.begin(), length, library.record.begin());
    const auto unpack = [&](bool with_samples) {
        const auto release = [](MSRecord* held) { msr_free(&held); };
        MSRecord* unpacked = nullptr;
        const int status = msr_unpack(library.record.data(), length, &unpacked, with_samples ? 1 : 0, 0);
        std::unique_ptr<MSRecord, decltype(release)> owned(unpacked, release);
        if (status != MS_NOERROR || unpacked->reclen != length) {
            owned.reset();
        }
        return owned;
    };
    const auto header = unpack(false);
    if (!header) {
        return std::nullopt;
    }
    MiniseedRecord record{static_cast<std::size_t>(length),
                          header->network,
                          header->station,
                          std::string_view(header->location) == "--" ? "" : header->location,
                          header->channel,
                          header->starttime,
                          header->samprate};
    if (header->encoding == DE_ASCII || header->samplecnt <= 0 || !(record.rate_hz > 1e-4 && record.rate_hz < 1e6)) {
        return record;
    }
    record.sample_count = header->samplecnt;
    record.fault = fault_in_header(*header);
    if (part == MiniseedPart::samples && !record.fault) {
        library.failed_integrity_check = false;
        const auto whole = unpack(true);
        if (!whole || whole->numsamples != header->samplecnt || library.failed_integrity_check) {
            record.fault = {"corrupt", "has a record that fails its integrity check"};
        } else if (whole->sampletype == 'i') {
            record.counts = counts_as<std::int32_t>(*whole);
        } else {
            record.counts = whole->sampletype == 'f' ? counts_as<float>(*whole) : counts_as<double>(*whole);
        }
    }
    return record;
}

}  // namespace vshake
