#include "grid/products/common/spreadsheet.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/text.hpp"

namespace vshake {
namespace {

std::string text_cell(std::string_view text) {
    const std::string_view start = trimmed(text);
    const bool needs_guard = !start.empty() && start.find_first_of("=+-@0123456789") == 0;
    const std::string cell = (needs_guard ? "'" : "") + std::string(text);
    return cell.find_first_of(",;\"\t\r\n") == std::string::npos ? cell : '"' + replaced(cell, "\"", "\"\"") + '"';
}

}  // namespace

Spreadsheet::Spreadsheet(const std::vector<std::string_view>& headings, const MapLabel& label, CsvStyle style,
                         const std::vector<std::string>& late_headings)
    : has_decimal_comma_(style == CsvStyle::semicolon_and_decimal_comma), separator_(has_decimal_comma_ ? ';' : ',') {
    const std::string separator(1, separator_);
    std::vector<std::string> header(headings.begin(), headings.end());
    header.insert(header.end(), {"event_id", "event_kind", "map_status", "map_version", "warnings"});
    std::ranges::transform(late_headings, std::back_inserter(header), text_cell);
    content_ = "\xEF\xBB\xBF" + joined(header, separator) + "\r\n";
    std::vector<std::string> codes;
    for (const auto& warning : label.warnings) {
        codes.push_back(warning.code);
    }
    label_cells_ = joined({text_cell(label.event.id), std::string(name_of(label.event.kind)),
                           std::string(name_of(label.status)), fmt::to_string(label.version), joined(codes, " ")},
                          separator);
}

Spreadsheet& Spreadsheet::text(std::string_view cell) {
    content_ += text_cell(cell) + separator_;
    return *this;
}

Spreadsheet& Spreadsheet::number(double value, int decimals) {
    const std::string cell = fmt::format("{:.{}f}", value, decimals);
    content_ += (has_decimal_comma_ ? replaced(cell, ".", ",") : cell) + separator_;
    return *this;
}

Spreadsheet& Spreadsheet::label() {
    content_ += label_cells_ + separator_;
    return *this;
}

void Spreadsheet::end_row() {
    content_.pop_back();
    content_ += "\r\n";
}

}  // namespace vshake
