#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace vshake {

struct CsvRow {
    std::size_t line = 0;  ///< where the row starts, from 1
    std::vector<std::string> cells;
};

inline constexpr std::size_t max_csv_rows = 200'000;
inline constexpr std::size_t max_csv_columns = 200;

/// RFC 4180 on decoded text. Cells are trimmed, and rows with no content are left out. A quote that never closes is
/// read as an ordinary character, so that it costs one row at most. Throws InputError past the limits above.
void for_each_csv_row(std::string_view text, char separator, const std::function<void(CsvRow&)>& visit);
/// All rows at once, which can take 40 times the memory of the text.
std::vector<CsvRow> parse_csv(std::string_view text, char separator);

}  // namespace vshake
