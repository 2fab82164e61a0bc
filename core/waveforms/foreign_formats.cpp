#include "core/waveforms/foreign_formats.hpp"

#include <algorithm>
#include <string>

#include "core/base/text.hpp"

namespace vshake {

std::optional<std::string_view> foreign_format_of(std::string_view bytes, std::string_view head) {
    const auto has_at = [&](std::size_t offset, std::string_view mark) {
        return bytes.size() > offset && bytes.substr(offset).starts_with(mark);
    };
    if (has_at(0, "000001V ")) {
        return "full or dataless SEED";
    }
    if (has_at(0, "K") && has_at(16, "KMI") && head.empty()) {
        return "Kinemetrics EVT";
    }
    const std::string text = lower_case(trimmed(head));
    const std::string_view first = trimmed(std::string_view(text).substr(0, text.find('\n')));
    const auto has = [&](std::string_view words) { return text.find(words) != std::string::npos; };
    if (first.starts_with("origin time") && has("\nscale factor")) {
        return "K-NET or KiK-net ASCII";
    }
    if (first.find("(format v01.") != std::string_view::npos) {
        return "COSMOS";
    }
    if (std::ranges::count(split("0 unknown,1 uncorrected accelerogram,2 corrected accelerogram,3 velocity,"
                                 "4 displacement,5 response spectra",
                                 ','),
                           first) > 0) {
        return "USGS SMC";
    }
    if ((first.starts_with("corrected accelerogram") || first.starts_with("uncorrected accelerogram")) &&
        has("points")) {
        return "CSMIP or GeoNet V1 or V2";
    }
    if (first.starts_with("wid2 ") || (has("\nwid2 ") && has("\ndat2"))) {
        return "GSE2";
    }
    if (first.starts_with("timeseries ") && has(" sps,")) {
        return "SLIST or TSPAIR";
    }
    // Its header is 30 lines, the first of five numbers, with -12345 for whatever is not set.
    if (const auto lines = split(text, '\n');
        lines.size() > 30 && first.find_first_not_of("0123456789.e+- ") == std::string_view::npos &&
        std::count_if(lines.begin(), lines.begin() + 30,
                      [](std::string_view line) { return line.find("-12345") != std::string_view::npos; }) >= 15) {
        return "alphanumeric SAC";
    }
    return std::nullopt;
}

}  // namespace vshake
