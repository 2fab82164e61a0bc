#include "core/formats/csv_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/formats/values.hpp"

namespace vshake {
namespace {

std::string_view first_lines(std::string_view text, std::size_t count) {
    constexpr std::size_t most_bytes = 1 << 20;
    text = text.substr(0, most_bytes);
    std::size_t end = 0;
    for (; count > 0 && end < text.size(); --count) {
        end = std::min(text.find('\n', end), text.size()) + 1;
    }
    return text.substr(0, end);
}

bool is_all_digits(std::string_view text) {
    return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

/// Tells whether the digits are grouped in thousands, as in 1,234 or 12.345.678.
bool is_grouped_by(std::string_view text, char mark) {
    text.remove_prefix(text.starts_with('-') ? 1 : 0);
    if (text.size() > max_number_bytes) {
        return false;
    }
    const auto groups = split(text, mark);
    return groups.size() > 1 && groups[0].size() <= 3 && !groups[0].starts_with('0') &&
           std::ranges::all_of(groups, is_all_digits) &&
           std::all_of(groups.begin() + 1, groups.end(), [](auto group) { return group.size() == 3; });
}

char other_mark(char mark) {
    return mark == ',' ? '.' : ',';
}

}  // namespace

std::optional<CsvHeader> find_csv_header(std::string_view text, const HeadingTest& is_heading) {
    text = first_lines(text, max_csv_title_lines + 1);
    std::optional<CsvHeader> best;
    std::optional<InputError> too_wide;
    for (const char separator : {',', ';', '\t', '|'}) {
        try {
            for (auto& row : parse_csv(text, separator)) {
                const auto known = static_cast<std::size_t>(std::ranges::count_if(row.cells, is_heading));
                if (known > (best ? best->known_headings : 1)) {
                    best = CsvHeader{separator, std::move(row), known};
                }
            }
        } catch (const InputError& error) {
            too_wide = error;  // perhaps only under a wrong separator
        }
    }
    if (!best && too_wide) {
        throw InputError(*too_wide);
    }
    return best;
}

std::vector<CsvRow> first_csv_rows(std::string_view text, char separator) {
    return parse_csv(first_lines(text, max_csv_title_lines + 2), separator);
}

CsvTable::CsvTable(std::string_view text, const CsvHeader& header)
    : text_(text), headings_(header.row.cells), header_line_(header.row.line), separator_(header.separator) {
    for_each_row([&](const CsvRow& row) {
        if (row_count_++ == 0) {
            first_row_ = row;
        }
        for (std::size_t column = 0; column < headings_.size(); ++column) {
            const std::string& cell = row.cells[column];
            const auto at = cell.find_first_of(",.");
            if (at != std::string::npos && !decimal_marks_.contains({column, cell[at]}) &&
                !is_grouped_by(cell, cell[at]) && parse_number(with_decimal_point(cell))) {
                decimal_marks_.emplace(column, cell[at]);
            }
        }
    });
}

void CsvTable::for_each_row(const std::function<void(const CsvRow&)>& visit) const {
    for_each_csv_row(text_, separator_, [&](CsvRow& row) {
        // A row that starts with a code such as #12 is no comment.
        const auto& first = row.cells.front();
        const bool is_comment = first.starts_with("# ") || (first.starts_with('#') && row.cells.size() < 3);
        if (row.line > header_line_ && !is_comment && row.cells != headings_) {
            row.cells.resize(std::max(row.cells.size(), headings_.size()));
            visit(row);
        }
    });
}

void CsvTable::require_width(const CsvRow& row) const {
    if (row.cells.size() > headings_.size()) {
        throw InputError("row", fmt::format("has {} cells under {} headings; quote any cell that holds the separator",
                                            row.cells.size(), headings_.size()));
    }
}

std::string CsvTable::plain_number(std::size_t column, const std::string& field, const std::string& cell) const {
    auto text = cell;
    for (const std::string_view space : {"\u00A0", "\u202F", "'"}) {
        text = replaced(std::move(text), space, " ");
    }
    const auto at = std::min(text.find_last_of(",."), text.size());
    const char mark = at < text.size() ? text[at] : '.';
    for (const char grouping : {' ', other_mark(mark)}) {
        if (is_grouped_by(std::string_view(text).substr(0, at), grouping)) {
            std::erase(text, grouping);
            return with_decimal_point(text);
        }
    }
    if (!is_grouped_by(text, mark)) {
        return with_decimal_point(cell);
    }
    if (std::ranges::count(text, mark) > 1) {
        std::erase(text, mark);
        return text;
    }
    const bool other_is_decimal =
        std::ranges::count(decimal_marks_, other_mark(mark), &std::pair<std::size_t, char>::second) > 0 ||
        (mark == ',' && separator_ == ',');
    if (other_is_decimal && !decimal_marks_.contains({column, mark})) {
        throw InputError(field, fmt::format("is {}, which may mean {} or {}; use one decimal mark in the whole file, "
                                            "and no thousands separator",
                                            in_quotes(cell), with_decimal_point(text), replaced(text, {&mark, 1}, "")));
    }
    return with_decimal_point(text);
}

std::string with_decimal_point(const std::string& cell) {
    auto text = replaced(replaced(cell, ",", "."), "\u2212", "-");
    return parse_number(text) ? text : cell;
}

}  // namespace vshake
