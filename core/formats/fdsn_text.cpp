#include "core/formats/fdsn_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "core/formats/lines.hpp"
#include "core/formats/origins.hpp"
#include "core/formats/values.hpp"
#include "core/text.hpp"

namespace vshake {
namespace {

bool is_fdsn_header(std::string_view line) {
    return simplified(line.substr(0, line.find('|'))) == "eventid" && line.find('|') != std::string_view::npos;
}

NumberedOrigin origin_of_line(std::size_t number, std::string_view line, const std::vector<std::string>& headings) {
    const auto cells = split(line, '|');
    const auto cell = [&](std::initializer_list<std::string_view> names) {
        for (const auto name : names) {
            const auto index = static_cast<std::size_t>(std::ranges::find(headings, name) - headings.begin());
            if (index < std::min(headings.size(), cells.size()) && !trimmed(cells[index]).empty()) {
                return std::string(trimmed(cells[index]));
            }
        }
        return std::string();
    };
    OriginText origin;
    origin.id = cell({"eventid"});
    origin.time = cell({"time"});
    origin.lon = cell({"longitude"});
    origin.lat = cell({"latitude"});
    origin.depth = cell({"depthkm", "depth"});
    origin.magnitude = cell({"magnitude"});
    origin.magnitude_type = cell({"magtype", "magnitudetype"});
    origin.place = cell({"eventlocationname", "locationname"});
    origin.type = cell({"eventtype"});
    origin.agency = cell({"contributor", "author", "catalog"});
    // A bare number is unique only within its agency, and could name another's earthquake.
    if (const auto id = cell({"contributorid"}); !parse_number(id)) {
        origin.other_ids.push_back(id);
    }
    // A line cut short inside its magnitude would otherwise read as a smaller earthquake.
    constexpr std::size_t standard_fields = 13;
    const bool is_short = cells.size() < std::min(headings.size(), standard_fields);
    return {number, origin,
            is_short ? fmt::format("has {} fields under {} headings", cells.size(), headings.size()) : ""};
}

}  // namespace

bool is_fdsn_text(const Document& document) {
    const auto text = trimmed(document.text());
    return document.is_plain_text() && is_fdsn_header(text.substr(0, text.find('\n')));
}

Inputs read_fdsn_text(const Document& document) {
    std::vector<std::string> headings;
    std::vector<NumberedOrigin> origins;
    for_each_line(document.text(), [&](std::size_t number, std::string_view line) {
        if (is_fdsn_header(line)) {
            headings.clear();
            std::ranges::transform(split(line, '|'), std::back_inserter(headings), simplified);
        } else if (!line.starts_with('#')) {
            require_origin_count(origins.size() + 1);
            origins.push_back(origin_of_line(number, line, headings));
        }
    });
    return read_origins(origins);
}

}  // namespace vshake
