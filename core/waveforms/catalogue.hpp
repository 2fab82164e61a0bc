#pragma once

// Finds the channels in a set of files, by content, without keeping their samples.

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/formats/inputs.hpp"
#include "core/waveforms/plain_columns.hpp"
#include "core/waveforms/trace.hpp"

namespace vshake {

inline constexpr std::size_t max_record_files = 20'000;
inline constexpr std::size_t max_record_file_bytes = std::size_t{256} << 20;
inline constexpr std::size_t max_traces_per_station = 48;

/// How much of a file record_format_of() looks at.
inline constexpr std::size_t format_head_bytes = 16'384;

enum class RecordFormat { miniseed, sac, station_xml, esm_ascii, peer_at2, plain_columns, foreign };

/// Tells the format from a file's first bytes. Columns count only if their header states the unit and the time step.
/// A foreign format is one of records that is known and not read.
std::optional<RecordFormat> record_format_of(std::string_view bytes);

/// The bytes must outlive the result.
RecordFile record_file_in_memory(const std::string& name, std::string_view bytes);
RecordFile record_file_on_disk(const std::filesystem::path& path);

struct RecordCatalogue {
    std::map<std::string, std::vector<ListedTrace>> stations;  ///< by code
    std::vector<Refusal> refused;
    std::vector<std::string> warnings;
};

/// A file of no other format is tried as columns. The files must outlive the result. Throws InputError for more than
/// max_record_files, or more stations than one event may have.
RecordCatalogue list_records(const std::vector<RecordFile>& files, const ColumnOptions& columns = {});

}  // namespace vshake
