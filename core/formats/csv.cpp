#include "core/formats/csv.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"

namespace vshake {
namespace {

/// Takes a quoted cell off the front, if there is one and a separator or a line end follows it.
std::optional<std::string> take_quoted_cell(std::string_view& text, char separator) {
    const auto opening = text.find_first_not_of(' ');
    if (opening == std::string_view::npos || text[opening] != '"') {
        return std::nullopt;
    }
    auto closing = text.find('"', opening + 1);
    while (closing != std::string_view::npos && text.substr(closing).starts_with("\"\"")) {
        closing = text.find('"', closing + 2);
    }
    if (closing == std::string_view::npos) {
        return std::nullopt;
    }
    const auto end = std::min(text.find_first_not_of(' ', closing + 1), text.size());
    if (end < text.size() && text[end] != separator && text[end] != '\n') {
        return std::nullopt;
    }
    auto cell = replaced(std::string(text.substr(opening + 1, closing - opening - 1)), "\"\"", "\"");
    text.remove_prefix(end);
    return cell;
}

std::string take_cell(std::string_view& text, char separator) {
    if (auto cell = take_quoted_cell(text, separator)) {
        return *cell;
    }
    const auto* end = std::ranges::find_if(text, [separator](char c) { return c == separator || c == '\n'; });
    std::string cell(text.begin(), end);
    text.remove_prefix(cell.size());
    return cell;
}

}  // namespace

void for_each_csv_row(std::string_view text, char separator, const std::function<void(CsvRow&)>& visit) {
    CsvRow row;
    std::size_t rows = 0;
    for (std::size_t line = 1; !text.empty(); ++line) {
        row.line = line;
        row.cells.clear();
        for (bool more = true; more;) {
            auto cell = take_cell(text, separator);
            line += std::ranges::count(cell, '\n');
            if (row.cells.size() < max_csv_columns) {
                if (const auto content = trimmed(cell); content.size() < cell.size()) {
                    cell = std::string(content);
                }
                std::ranges::replace(cell, '\n', ' ');
                row.cells.push_back(std::move(cell));
            } else if (!cell.empty()) {
                throw InputError(fmt::format("line {}", line),
                                 fmt::format("has more than {} columns", max_csv_columns));
            }
            more = text.starts_with(separator);
            text.remove_prefix(text.empty() ? 0 : 1);
        }
        while (!row.cells.empty() && row.cells.back().empty()) {
            row.cells.pop_back();
        }
        if (row.cells.empty()) {
            continue;
        }
        if (++rows > max_csv_rows) {
            throw InputError("input", fmt::format("has more than {} rows; send it in parts", max_csv_rows));
        }
        visit(row);
    }
}

std::vector<CsvRow> parse_csv(std::string_view text, char separator) {
    std::vector<CsvRow> rows;
    for_each_csv_row(text, separator, [&](const CsvRow& row) { rows.push_back(row); });
    return rows;
}

}  // namespace vshake
