#include "core/waveforms/miniseed.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/waveforms/miniseed_record.hpp"

namespace vshake {
namespace {

constexpr std::size_t max_miniseed_channels = 50'000;

using IndexedChannel = MiniseedIndex::IndexedChannel;

UtcTime time_from_us(std::int64_t microseconds) {
    return UtcTime(std::chrono::round<std::chrono::milliseconds>(std::chrono::microseconds(microseconds)));
}

/// Those that belong to the earthquake, in order of time.
std::vector<MiniseedRecord> decoded_records(const IndexedChannel& channel, const std::optional<Arrivals>& arrivals) {
    std::vector<MiniseedRecord> records;
    std::size_t samples = 0;
    for (const auto& stretch : channel.stretches) {
        const std::string bytes = stretch.file->read(stretch.offset, stretch.length);
        for (std::string_view rest = bytes; !rest.empty();) {
            auto record = read_miniseed_record(rest, MiniseedPart::samples);
            if (!record || record->sample_count == 0) {
                throw TraceFault("corrupt", "changed while it was being read");
            }
            rest.remove_prefix(record->length);
            if (arrivals &&
                (time_from_us(record->end_us()) < arrivals->from || time_from_us(record->start_us) > arrivals->to)) {
                continue;
            }
            if (record->fault) {
                throw TraceFault(record->fault->code, fmt::format("{}, at {}", record->fault->message,
                                                                  format_time(time_from_us(record->start_us))));
            }
            require_sample_count(samples += record->sample_count);
            records.push_back(std::move(*record));
        }
    }
    std::ranges::stable_sort(records, {}, &MiniseedRecord::start_us);
    return records;
}

/// Joins records into one trace. A gap is allowed only before the P wave or from a minute after the S wave, and the
/// trace then starts or ends at it.
Trace joined_records(const std::vector<MiniseedRecord>& records, const std::optional<Arrivals>& arrivals) {
    const double rate_hz = records.front().rate_hz;
    Trace trace{time_from_us(records.front().start_us), 1 / rate_hz, {}, Processing::raw};
    std::int64_t end_us = records.front().start_us;
    for (const auto& record : records) {
        const UtcTime start = time_from_us(record.start_us);
        if (std::abs(record.rate_hz / rate_hz - 1) > 1e-4) {
            throw TraceFault("sample_rate", "changes its sample rate at " + format_time(start));
        }
        const double gap_s = static_cast<double>(record.start_us - end_us) / 1e6;
        auto missing = std::llround(gap_s * rate_hz);
        if (missing > 0) {
            if (arrivals && time_from_us(end_us) > seconds_after(arrivals->latest_s, 60)) {
                break;
            }
            if (!arrivals || start > arrivals->earliest_p) {
                throw TraceFault("gap",
                                 fmt::format("lacks {:.3g} s from {}", gap_s, format_time(time_from_us(end_us))));
            }
            trace.samples.clear();
            trace.start = start;
            missing = 0;
        }
        // Records are often sent twice.
        const auto repeated = std::min<std::ptrdiff_t>(-missing, std::ssize(record.counts));
        if (-missing > std::ssize(trace.samples) ||
            !std::equal(record.counts.begin(), record.counts.begin() + repeated, trace.samples.end() + missing)) {
            throw TraceFault("overlap", "has two different sets of samples for " + format_time(start));
        }
        trace.samples.insert(trace.samples.end(), record.counts.begin() + repeated, record.counts.end());
        end_us = std::max(end_us, record.end_us());
    }
    return trace;
}

Trace load_miniseed(const IndexedChannel& channel, const std::vector<ChannelEpoch>& epochs,
                    const std::optional<Arrivals>& arrivals) {
    const ChannelEpoch epoch = agreed_epoch(epochs, time_from_us(channel.start_us));
    if (channel.cut_at_us && (!arrivals || time_from_us(*channel.cut_at_us) < arrivals->after_s_wave(60))) {
        throw TraceFault("truncated",
                         "breaks off inside a record, at " + format_time(time_from_us(*channel.cut_at_us)));
    }
    const auto records = decoded_records(channel, arrivals);
    if (records.empty()) {
        throw TraceFault("wrong_time", fmt::format("runs from {} to {}, and has nothing of this event",
                                                   format_time(time_from_us(channel.start_us)),
                                                   format_time(time_from_us(channel.end_us))));
    }
    Trace trace = joined_records(records, arrivals);
    convert_counts(trace, epoch);
    return trace;
}

}  // namespace

bool is_miniseed(std::string_view bytes) {
    return starts_with_miniseed_header(bytes) || starts_with_blank_record(bytes);
}

void MiniseedIndex::add(const RecordFile& file, std::string_view bytes, std::vector<std::string>& warnings) {
    IndexedChannel* last = nullptr;
    // A damaged record shows later, as a gap in its channel.
    const UnreadBytes unread = visit_miniseed_records(bytes, [&](const MiniseedRecord& record, std::size_t offset) {
        const ChannelCodes codes{record.network, record.station, record.location, record.channel};
        const std::string id = codes.id();
        if (!channels_.contains(id)) {
            if (channels_.size() == max_miniseed_channels) {
                throw InputError("channels", fmt::format("number more than {}", max_miniseed_channels));
            }
            channels_[id] = {header_of_channel(file.name, codes), {}, record.start_us, record.end_us()};
        }
        last = &channels_[id];
        last->start_us = std::min(last->start_us, record.start_us);
        last->end_us = std::max(last->end_us, record.end_us());
        auto& stretches = last->stretches;
        if (stretches.empty() || stretches.back().file != &file ||
            stretches.back().offset + stretches.back().length != offset) {
            stretches.push_back({&file, offset, 0});
        }
        stretches.back().length += record.length;
    });
    if (last == nullptr) {
        throw InputError("miniSEED", "holds no whole record of a waveform");
    }
    if (unread.are_last) {
        last->cut_at_us = last->end_us;
    }
    if (unread.count > 0) {
        warnings.push_back(fmt::format("{} has {} bytes that are no whole miniSEED record", file.name, unread.count));
    }
}

std::vector<ListedTrace> MiniseedIndex::traces(const Inventory& inventory) const {
    std::vector<ListedTrace> listed;
    for (const auto& entry : channels_) {
        const IndexedChannel& channel = entry.second;
        const auto epochs =
            inventory.epochs_during(entry.first, time_from_us(channel.start_us), time_from_us(channel.end_us));
        listed.push_back(
            {described_by(channel.header, epochs), [channel, epochs](const std::optional<Arrivals>& arrivals) {
                 return load_miniseed(channel, epochs, arrivals);
             }});
    }
    return listed;
}

}  // namespace vshake
