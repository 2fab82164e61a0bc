#pragma once

// Accelerations in columns, under optional lines of `# key: value` and an optional row of names. Neither the unit nor
// the time step is ever guessed.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/waveforms/trace.hpp"

namespace vshake {

inline constexpr std::size_t max_record_columns = 13;

/// What the user states for files that do not. It is an error to contradict a file.
struct ColumnOptions {
    std::string unit;
    std::optional<double> step_s;
    std::optional<std::size_t> time_column;  ///< from 1; in seconds
    std::vector<std::string> names;          ///< of the other columns
    std::string station;
    bool is_raw = false;
};

/// Whether the header alone says how to read the columns.
bool is_plain_columns(std::string_view text);

/// Throws InputError.
std::vector<ListedTrace> list_plain_columns(const RecordFile& file, std::string_view text,
                                            const ColumnOptions& options);

}  // namespace vshake
