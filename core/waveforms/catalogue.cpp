#include "core/waveforms/catalogue.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>

#include "core/base/text.hpp"
#include "core/formats/encoding.hpp"
#include "core/formats/values.hpp"
#include "core/waveforms/esm_ascii.hpp"
#include "core/waveforms/foreign_formats.hpp"
#include "core/waveforms/miniseed.hpp"
#include "core/waveforms/peer_at2.hpp"
#include "core/waveforms/sac.hpp"
#include "core/waveforms/station_xml.hpp"

namespace vshake {
namespace {

/// The start of a file as text; empty if it is not text.
std::string decoded_head(std::string_view bytes) {
    // The cut may fall inside a character.
    for (std::size_t dropped = 0; dropped <= 2; dropped += 2) {
        try {
            return decode_text(bytes.substr(0, format_head_bytes - dropped));
        } catch (const InputError&) {
            continue;
        }
    }
    return {};
}

/// Decodes a file that is of no other format, and so can only be columns.
std::string text_of_columns(std::string_view bytes) {
    if (bytes.find('\0') != std::string_view::npos && decoded_head(bytes).empty()) {
        throw InputError("format", "is binary, and neither miniSEED 2 nor SAC; convert it to one of those");
    }
    return decode_text(bytes);
}

void add_trace(RecordCatalogue& catalogue, ListedTrace trace) {
    TraceHeader& header = trace.header;
    header.station = std::string(trimmed(header.station));
    header.name = std::string(trimmed(header.name));
    const auto refuse = [&](std::string code, const std::string& reason) {
        catalogue.refused.push_back({0, shortened(header.station + " " + header.name), std::move(code),
                                     fmt::format("{} (in {})", reason, header.file)});
    };
    try {
        require_plain_text("station", header.station, 64);
        require_plain_text("channel", header.name, 64);
        if (header.station.empty()) {
            throw InputError("station", "has no code");
        }
        if (header.location) {
            validate(*header.location);
        }
    } catch (const InputError& error) {
        refuse("unreadable", error.what());
        return;
    }
    header.station_name = label_of(header.station_name, 200);
    auto& traces = catalogue.stations[header.station];
    if (std::ranges::any_of(traces, [&](const ListedTrace& held) { return held.header.name == header.name; })) {
        refuse("repeated", "comes twice; the first is used");
    } else if (traces.size() == max_traces_per_station) {
        refuse("too_many", fmt::format("is past the limit of {} channels for a station", max_traces_per_station));
    } else {
        traces.push_back(std::move(trace));
    }
    require_within_limits(catalogue.stations.size(), 0);
}

}  // namespace

std::optional<RecordFormat> record_format_of(std::string_view bytes) {
    if (is_miniseed(bytes)) {
        return RecordFormat::miniseed;
    }
    if (is_sac(bytes)) {
        return RecordFormat::sac;
    }
    const std::string head = decoded_head(bytes);
    if (is_station_xml(head)) {
        return RecordFormat::station_xml;
    }
    if (is_esm_ascii(head)) {
        return RecordFormat::esm_ascii;
    }
    if (is_peer_at2(head)) {
        return RecordFormat::peer_at2;
    }
    if (is_plain_columns(head)) {
        return RecordFormat::plain_columns;
    }
    if (foreign_format_of(bytes, head)) {
        return RecordFormat::foreign;
    }
    return std::nullopt;
}

RecordFile record_file_in_memory(const std::string& name, std::string_view bytes) {
    return {shortened(name, 200),
            [bytes](std::size_t offset, std::size_t count) { return std::string(bytes.substr(offset, count)); }};
}

RecordFile record_file_on_disk(const std::filesystem::path& path) {
    return {shortened(path.string(), 1000), [path](std::size_t offset, std::size_t count) {
                std::error_code error;
                const std::size_t size = std::filesystem::file_size(path, error);
                if (error) {
                    throw InputError("file", "cannot be read: " + error.message());
                }
                std::string bytes(std::min(count, size - std::min(offset, size)), '\0');
                std::ifstream stream(path, std::ios::binary);
                if (!stream.seekg(static_cast<std::streamoff>(offset)).read(bytes.data(), std::ssize(bytes))) {
                    throw InputError("file", "cannot be read");
                }
                return bytes;
            }};
}

RecordCatalogue list_records(const std::vector<RecordFile>& files, const ColumnOptions& columns) {
    if (files.size() > max_record_files) {
        throw InputError("records", fmt::format("are {} files; the limit is {}", files.size(), max_record_files));
    }
    RecordCatalogue catalogue;
    MiniseedIndex miniseed;
    std::vector<SacChannel> sac_channels;
    Inventory inventory;
    for (const auto& file : files) {
        std::vector<ListedTrace> traces;
        try {
            const std::string bytes = file.read(0, max_record_file_bytes + 1);
            if (bytes.size() > max_record_file_bytes) {
                throw InputError("file", fmt::format("is larger than the limit of {} bytes", max_record_file_bytes));
            }
            switch (record_format_of(bytes).value_or(RecordFormat::plain_columns)) {
                case RecordFormat::miniseed:
                    miniseed.add(file, bytes, catalogue.warnings);
                    break;
                case RecordFormat::sac:
                    sac_channels.push_back(read_sac_channel(file, bytes));
                    break;
                case RecordFormat::foreign:
                    throw InputError("format",
                                     fmt::format("is {}, which is not read; convert it to miniSEED or binary SAC",
                                                 foreign_format_of(bytes, decoded_head(bytes)).value_or("")));
                case RecordFormat::station_xml:
                    add_station_xml(bytes, inventory);
                    break;
                case RecordFormat::esm_ascii:
                    traces.push_back(list_esm_ascii(file, decode_text(bytes)));
                    break;
                case RecordFormat::peer_at2:
                    traces.push_back(list_peer_at2(file, decode_text(bytes)));
                    break;
                case RecordFormat::plain_columns:
                    traces = list_plain_columns(file, text_of_columns(bytes), columns);
                    break;
            }
        } catch (const InputError& error) {
            catalogue.refused.push_back({0, file.name, error.field(), error.cause()});
        }
        for (auto& trace : traces) {
            add_trace(catalogue, std::move(trace));
        }
    }
    for (auto& trace : miniseed.traces(inventory)) {
        add_trace(catalogue, std::move(trace));
    }
    for (const auto& channel : sac_channels) {
        add_trace(catalogue, list_sac(channel, inventory, columns.unit));
    }
    if (catalogue.stations.empty() && inventory.epoch_count > 0) {
        catalogue.warnings.emplace_back("StationXML came with no miniSEED or SAC; send them together");
    }
    return catalogue;
}

}  // namespace vshake
