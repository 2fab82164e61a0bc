#include "core/formats/values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/domain/observations.hpp"
#include "core/domain/quantity.hpp"

namespace vshake {
namespace {

std::optional<double> single_intensity(std::string_view text) {
    const auto numeral = lower_case(trimmed(text));
    for (int degree = 1; degree <= 12; ++degree) {
        if (numeral == lower_case(roman_numeral(degree))) {
            return degree;
        }
    }
    return parse_number(text);
}

std::optional<double> factor_in(const std::map<std::string_view, double>& factors, std::string_view unit) {
    const auto found = factors.find(unit);
    return found == factors.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace

bool is_blank(std::string_view text) {
    constexpr std::array<std::string_view, 9> blanks{"", "null", "none", "na", "n/a", "#n/a", "-", "–", "—"};
    return std::ranges::count(blanks, lower_case(trimmed(text))) > 0;
}

std::optional<double> optional_number_of(const std::string& field, std::string_view text) {
    const auto number = parse_number(text);
    if (!number && !is_blank(text)) {
        throw InputError(field, fmt::format("is {}; it must be a number", in_quotes(text)));
    }
    return number;
}

double number_of(const std::string& field, std::string_view text) {
    if (const auto number = optional_number_of(field, text)) {
        return *number;
    }
    throw InputError(field, "is missing; add it");
}

double intensity_of(std::string_view text) {
    if (is_blank(text)) {
        throw InputError("intensity", "is missing; add it");
    }
    if (const auto single = single_intensity(text)) {
        return *single;
    }
    const auto range = replaced(replaced(replaced(std::string(text), "–", "-"), "—", "-"), "/", "-");
    if (const auto ends = split(std::string_view(range).substr(0, max_number_bytes), '-');
        ends.size() == 2 && range.size() <= max_number_bytes) {
        const auto low = single_intensity(ends[0]);
        const auto high = single_intensity(ends[1]);
        if (low && high && *high == *low + 1) {
            return *low + 0.5;
        }
    }
    throw InputError("intensity", fmt::format("is {}; write it as 6.5, VII or VI-VII", in_quotes(text)));
}

std::string label_of(std::string_view text, std::size_t max_bytes) {
    return std::string(trimmed(shortened(trimmed(text), max_bytes)));
}

std::string simplified(std::string_view text) {
    // The last four are Romanian's diacritics as marks of their own, which is how macOS and PDF files may store them.
    constexpr std::array<std::pair<std::string_view, std::string_view>, 26> spellings{{
        {"²", "2"},     {"%", "pct"},   {"°", ""},      {"º", ""},      {"\u00A0", ""}, {"\u202F", ""}, {"\u200B", ""},
        {"\uFEFF", ""}, {"ă", "a"},     {"Ă", "a"},     {"â", "a"},     {"Â", "a"},     {"î", "i"},     {"Î", "i"},
        {"ș", "s"},     {"Ș", "s"},     {"ş", "s"},     {"Ş", "s"},     {"ț", "t"},     {"Ț", "t"},     {"ţ", "t"},
        {"Ţ", "t"},     {"\u0302", ""}, {"\u0306", ""}, {"\u0326", ""}, {"\u0327", ""},
    }};
    const auto is_plain = [](char c) { return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9'); };
    // Other letters stay, so that µg never reads as g.
    const auto is_special = [](char c) { return c == '%' || static_cast<unsigned char>(c) >= 0x80; };
    auto simple = lower_case(text);
    if (std::ranges::any_of(simple, is_special)) {
        for (const auto& [from, to] : spellings) {
            simple = replaced(std::move(simple), from, to);
        }
    }
    std::erase_if(simple, [&](char c) { return !is_plain(c) && !is_special(c); });
    return simple;
}

std::optional<double> acceleration_factor(std::string_view unit) {
    constexpr double g = standard_gravity_cm_s2;
    static const std::map<std::string_view, double> factors{
        {"cms2", 1},       {"cmss", 1},           {"cmsec2", 1}, {"gal", 1}, {"gals", 1},      {"ms2", 100},
        {"mss", 100},      {"msec2", 100},        {"mms2", 0.1}, {"g", g},   {"mg", g / 1000}, {"pctg", g / 100},
        {"gpct", g / 100}, {"percentg", g / 100}, {"nms2", 1e-7}};
    return factor_in(factors, unit);
}

std::optional<double> velocity_factor(std::string_view unit) {
    static const std::map<std::string_view, double> factors{{"cms", 1},    {"cmsec", 1}, {"cmps", 1},  {"ms", 100},
                                                            {"msec", 100}, {"mps", 100}, {"mms", 0.1}, {"nms", 1e-7}};
    return factor_in(factors, unit);
}

std::string station_code_of(const std::string& network, const std::string& code) {
    const bool is_complete = network.empty() || code.empty() || code.starts_with(network + '.');
    return is_complete ? code : network + '.' + code;
}

}  // namespace vshake
