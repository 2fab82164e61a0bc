#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "grid/products/common/map_label.hpp"

namespace vshake {

/// Excel splits a CSV file, and reads its numbers, by the computer's regional settings.
enum class CsvStyle { comma, semicolon_and_decimal_comma };

/// A CSV file for Excel: UTF-8 with a byte-order mark. Every row ends with what the map says about itself.
class Spreadsheet {
public:
    /// `late_headings` follow the columns about the map, so that adding one moves no column that a program relies on.
    Spreadsheet(const std::vector<std::string_view>& headings, const MapLabel& label, CsvStyle style,
                const std::vector<std::string>& late_headings = {});

    /// Text that a spreadsheet could take for a formula, a number or a date (the commune "23 August") gets an
    /// apostrophe in front.
    Spreadsheet& text(std::string_view cell);
    Spreadsheet& number(double value, int decimals);
    /// Adds the columns about the map. The cells of the late columns may follow.
    Spreadsheet& label();
    void end_row();

    const std::string& content() const { return content_; }

private:
    bool has_decimal_comma_;
    char separator_;
    std::string content_;
    std::string label_cells_;
};

}  // namespace vshake
