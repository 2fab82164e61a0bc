#pragma once

// What the readers of text records share.

#include <string>
#include <string_view>
#include <vector>

#include "core/waveforms/trace.hpp"

namespace vshake {

/// Walks through decoded text, one trimmed line at a time.
class TextLines {
public:
    explicit TextLines(std::string_view text) : rest_(text) {}

    bool at_end() const { return rest_.empty(); }
    std::string_view next();
    /// Names the line last returned, as "line 12".
    std::string place() const { return "line " + std::to_string(number_); }

private:
    std::string_view rest_;
    std::size_t number_ = 0;
};

/// Separated by spaces and tabs.
std::vector<std::string_view> words_of(std::string_view line);

/// The whole file again, decoded.
std::string text_of(const RecordFile& file);

/// Reads the numbers on all remaining lines, times `scale`. Throws TraceFault unless there are `stated_count`.
std::vector<double> read_stated_samples(TextLines lines, double stated_count, double scale);

/// One of the unit in cm/s2. Throws InputError for `field` if it is not a unit of acceleration.
double acceleration_unit_cm_s2(std::string_view field, std::string_view unit);

/// Throws InputError for `field`.
double require_number(std::string_view field, std::string_view text);

}  // namespace vshake
