#include "core/waveforms/text_samples.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.hpp"
#include "core/formats/encoding.hpp"
#include "core/waveforms/catalogue.hpp"

namespace vshake {

std::string_view TextLines::next() {
    constexpr std::size_t max_line_bytes = 10'000;
    const auto line = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
    ++number_;
    if (line.size() > max_line_bytes) {
        throw InputError(place(), fmt::format("is longer than {} bytes, so this is no record", max_line_bytes));
    }
    return trimmed(line);
}

std::vector<std::string_view> words_of(std::string_view line) {
    std::vector<std::string_view> words;
    for (std::size_t first = line.find_first_not_of(" \t"); first != std::string_view::npos;) {
        const std::size_t end = line.find_first_of(" \t", first);
        words.push_back(line.substr(first, end - first));
        first = line.find_first_not_of(" \t", end);
    }
    return words;
}

std::string text_of(const RecordFile& file) {
    return decode_text(file.read(0, max_record_file_bytes));
}

std::vector<double> read_stated_samples(TextLines lines, double stated_count, double scale) {
    std::vector<double> samples;
    while (!lines.at_end()) {
        for (auto word : words_of(lines.next())) {
            while (!word.empty()) {
                // In fixed-width fields, a minus sign may take the place of the space.
                std::size_t end = word.find('-', 1);
                while (end != std::string_view::npos && (word[end - 1] == 'E' || word[end - 1] == 'e')) {
                    end = word.find('-', end + 1);
                }
                const auto number = word.substr(0, end);
                const auto value = parse_number(number);
                if (!value && !lines.at_end()) {
                    throw InputError(lines.place(), in_quotes(number) + " is not a number");
                }
                if (value) {
                    samples.push_back(scale * *value);
                }
                word.remove_prefix(number.size());
            }
        }
        require_sample_count(samples.size());
    }
    if (const auto count = static_cast<double>(samples.size()); count != stated_count) {
        throw TraceFault(count < stated_count ? "truncated" : "unreadable",
                         fmt::format("has {} samples, and its header states {}", count, stated_count));
    }
    return samples;
}

double acceleration_unit_cm_s2(std::string_view field, std::string_view unit) {
    const auto parsed = parse_motion_unit(unit);
    if (!parsed || parsed->sensor != Sensor::accelerometer) {
        throw InputError(std::string(field),
                         in_quotes(unit) + " is not a unit of acceleration, such as g, cm/s2 or m/s2");
    }
    return parsed->in_cm;
}

double require_number(std::string_view field, std::string_view text) {
    const auto value = parse_number(trimmed(text));
    if (!value) {
        throw InputError(std::string(field), text.empty() ? "is missing" : in_quotes(text) + " is not a number");
    }
    return *value;
}

}  // namespace vshake
