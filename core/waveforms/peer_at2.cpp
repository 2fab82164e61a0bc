#include "core/waveforms/peer_at2.hpp"

#include <algorithm>

#include "core/base/text.hpp"
#include "core/waveforms/text_samples.hpp"

namespace vshake {
namespace {

struct At2Header {
    std::string_view description;
    std::string unit_line;
    std::string size_line;
};

At2Header read_at2_header(TextLines& lines) {
    const auto next_filled = [&] {
        std::string_view line;
        while (line.empty() && !lines.at_end()) {
            line = lines.next();
        }
        return line;
    };
    next_filled();
    return {next_filled(), lower_case(next_filled()), lower_case(next_filled())};
}

Trace load_peer_at2(std::string_view text) {
    TextLines lines(text);
    const At2Header header = read_at2_header(lines);
    constexpr std::string_view before_unit = "units of";
    const auto at = header.unit_line.find(before_unit);
    const auto after = at == std::string::npos ? "" : header.unit_line.substr(at + before_unit.size());
    const double unit = acceleration_unit_cm_s2("line 3", trimmed(after.substr(0, after.find_first_of(".,"))));
    // "NPTS= 5372, DT= .0100 SEC", or in older files "5372 0.0100 NPTS, DT".
    const std::string sizes = replaced(replaced(replaced(header.size_line, "=", " "), ",", " "), "sec", " ");
    std::vector<double> numbers;
    for (const auto word : words_of(sizes)) {
        if (const auto number = parse_number(word)) {
            numbers.push_back(*number);
        }
    }
    if (numbers.size() < 2) {
        throw InputError("line 4", "must give NPTS and DT");
    }
    return {std::nullopt, require_positive("DT", numbers[1], 10), read_stated_samples(lines, numbers[0], unit),
            Processing::processed};
}

}  // namespace

bool is_peer_at2(std::string_view text) {
    try {
        TextLines lines(text);
        const std::string sizes = read_at2_header(lines).size_line;
        return sizes.find("npts") != std::string::npos && sizes.find("dt") != std::string::npos &&
               !sizes.starts_with('#');
    } catch (const InputError&) {
        return false;
    }
}

ListedTrace list_peer_at2(const RecordFile& file, std::string_view text) {
    TextLines lines(text);
    const auto description = read_at2_header(lines).description;
    const auto fields = split(description, ',');
    TraceHeader header{file.name, shortened(file.name), "acc"};
    if (fields.size() >= 3) {
        // Older files add the owner, as in "180 (USGS STATION 117)".
        header.name = trimmed(fields.back().substr(0, fields.back().find('(')));
        // With the event, so that two earthquakes at one station stay apart.
        header.station =
            shortened(shortened(trimmed(fields[fields.size() - 2]), 30) + ", " + std::string(trimmed(fields.front())));
    }
    header.orientation = orientation_from_name(header.name);
    return {header, [&file](const std::optional<Arrivals>&) { return load_peer_at2(text_of(file)); }};
}

}  // namespace vshake
