#pragma once

// A table as people and spreadsheets save it: any usual separator, title lines, comments and decimal commas.

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/formats/csv.hpp"

namespace vshake {

inline constexpr std::size_t max_csv_title_lines = 100;

using HeadingTest = std::function<bool(const std::string& cell)>;

struct CsvHeader {
    char separator = ',';
    CsvRow row;
    std::size_t known_headings = 0;
};

/// The first row with the most cells that pass `is_heading`, among the first lines of decoded text and under each of
/// comma, semicolon, tab and bar. Absent if no row has two.
std::optional<CsvHeader> find_csv_header(std::string_view text, const HeadingTest& is_heading);

/// The rows among which find_csv_header() looks, and the one after them.
std::vector<CsvRow> first_csv_rows(std::string_view text, char separator);

class CsvTable {
public:
    /// The text must outlive the table. Throws InputError past the limits in csv.hpp.
    CsvTable(std::string_view text, const CsvHeader& header);

    const std::vector<std::string>& headings() const { return headings_; }
    /// The rows under the header, but for `#` comments and repeats of the header. Each has at least one cell for each
    /// heading; one with more is malformed, and require_width() says so.
    void for_each_row(const std::function<void(const CsvRow&)>& visit) const;
    std::size_t row_count() const { return row_count_; }
    const std::optional<CsvRow>& first_row() const { return first_row_; }

    /// Throws InputError if the row has more cells than there are headings.
    void require_width(const CsvRow& row) const;

    /// A number with a decimal point and no grouping; any other text comes back as it is. Throws InputError for
    /// `field` if the cell is like 1,234 and may mean 1234: other numbers have the other decimal mark, and none in its
    /// column has this one.
    std::string plain_number(std::size_t column, const std::string& field, const std::string& cell) const;

private:
    std::string_view text_;
    std::vector<std::string> headings_;
    std::size_t header_line_;
    std::size_t row_count_ = 0;
    std::optional<CsvRow> first_row_;
    std::set<std::pair<std::size_t, char>> decimal_marks_;  ///< by column, those that some cell uses beyond doubt
    char separator_;
};

/// Turns a comma into a point. Use it only for a value that never reaches 1,000, such as a coordinate.
std::string with_decimal_point(const std::string& cell);

}  // namespace vshake
