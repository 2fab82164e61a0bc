#include "core/formats/degrees.hpp"

#include <fmt/core.h>

#include <cmath>
#include <regex>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/formats/values.hpp"

namespace vshake {
namespace {

/// Word processors and keyboards have many stand-ins for the three marks.
std::string with_plain_marks(std::string_view text) {
    std::string plain = lower_case(text);
    for (const auto& [from, to] :
         std::initializer_list<std::pair<std::string_view, std::string_view>>{{"°", "*"},
                                                                              {"º", "*"},
                                                                              {"˚", "*"},
                                                                              {"⁰", "*"},
                                                                              {"′", "'"},
                                                                              {"’", "'"},
                                                                              {"‘", "'"},
                                                                              {"´", "'"},
                                                                              {"`", "'"},
                                                                              {"″", "\""},
                                                                              {"”", "\""},
                                                                              {"“", "\""},
                                                                              {"''", "\""},
                                                                              {",", "."},
                                                                              {"−", "-"},
                                                                              {"\u00A0", " "}}) {
        plain = replaced(std::move(plain), from, to);
    }
    return plain;
}

}  // namespace

double degrees_of(Axis axis, std::string_view text) {
    const std::string field = axis == Axis::lon ? "lon" : "lat";
    if (parse_number(text) || is_blank(text) || text.size() > max_number_bytes) {
        return number_of(field, text);
    }
    // A hemisphere, a sign, degrees, minutes, seconds and a hemisphere. In Romanian, west is "vest".
    static const std::regex pattern(
        R"(([nsewv])? *([-+])?([\d.]+)(?:(?: *[*:] *| +)([\d.]+)(?:(?: *[':] *| +)([\d.]+)(?: *")?| *')?| *\*)? *([nsewv])?)");
    const std::string plain(trimmed(with_plain_marks(text)));
    std::smatch parts;
    const auto unreadable = [&] {
        return InputError(field, fmt::format("is {}; it must be a number of degrees, such as 45.4931 or 45°29'35\"",
                                             in_quotes(text)));
    };
    if (!std::regex_match(plain, parts, pattern) || parts.length(1) + parts.length(2) + parts.length(6) > 1) {
        throw unreadable();
    }
    double degrees = 0;
    for (int part = 3; part <= 5 && parts[part].matched; ++part) {
        const auto value = parse_number(parts.str(part));
        // Only the last part may have a fraction.
        if (!value || (part > 3 && *value > 60) ||
            (part < 5 && parts[part + 1].matched && *value != std::floor(*value))) {
            throw unreadable();
        }
        degrees += *value / std::pow(60, part - 3);
    }
    const std::string side = parts.str(1) + parts.str(2) + parts.str(6);
    if (side.find_first_of(axis == Axis::lon ? "ns" : "ewv") != std::string::npos) {
        throw InputError(field, fmt::format("is {}, which is a {}. Are lon and lat swapped?", in_quotes(text),
                                            axis == Axis::lon ? "latitude" : "longitude"));
    }
    return side.find_first_of("-swv") == std::string::npos ? degrees : -degrees;
}

}  // namespace vshake
