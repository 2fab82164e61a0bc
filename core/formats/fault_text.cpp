#include "core/formats/fault_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/formats/lines.hpp"
#include "core/formats/rupture_ring.hpp"

namespace vshake {
namespace {

/// Reads the numbers of a line. Gives none if it holds anything else.
std::vector<double> numbers_in_line(std::string_view line) {
    std::string text(line);
    std::ranges::replace_if(
        text, [](char c) { return c == ',' || c == ';' || c == '\t'; }, ' ');
    std::vector<double> numbers;
    for (const auto word : split(text, ' ')) {
        if (const auto number = parse_number(word)) {
            numbers.push_back(*number);
        } else if (!trimmed(word).empty()) {
            return {};
        }
    }
    return numbers;
}

}  // namespace

bool is_fault_text(const Document& document) {
    auto text = trimmed(document.text());
    while (text.starts_with('#')) {
        text = trimmed(text.substr(std::min(text.find('\n'), text.size())));
    }
    return document.is_plain_text() &&
           (text.starts_with('>') ||
            numbers_in_line(text.substr(0, std::min(text.find('\n'), max_line_bytes))).size() == 3);
}

Inputs read_fault_text(const Document& document) {
    std::vector<std::vector<DeepPoint>> rings;
    std::string reference;
    bool has_marks = false;
    bool is_in_ring = false;
    for_each_line(document.text(), [&](std::size_t number, std::string_view line) {
        if (line.starts_with('#')) {
            reference.append(" ").append(trimmed(line.substr(1)));
        } else if (line.starts_with('>')) {
            has_marks = true;
            is_in_ring = false;
        } else {
            const auto numbers = numbers_in_line(line);
            if (numbers.size() != 3) {
                throw InputError(
                    fmt::format("line {}", number),
                    fmt::format("is {}; a fault's vertex is three numbers: lon lat depth_km", in_quotes(line)));
            }
            (is_in_ring ? rings.back() : rings.emplace_back()).push_back({{numbers[0], numbers[1]}, numbers[2]});
            is_in_ring = true;
        }
    });
    // Three bare columns might as well be lon, lat and intensity.
    if (!has_marks && !rings.empty() && rings.front().front() != rings.front().back()) {
        throw InputError("input",
                         "is three columns of numbers. A fault must end with its first vertex, and a table of "
                         "observations needs a header row, such as lon,lat,intensity");
    }
    Inputs inputs;
    inputs.rupture = rupture_from_rings(rings, reference, inputs.warnings);
    return inputs;
}

}  // namespace vshake
