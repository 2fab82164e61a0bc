#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace vshake {

/// Of all the parts of an .xlsx or .ods file together. Its cells are held in memory while they are read.
inline constexpr std::size_t max_unpacked_workbook_bytes = std::size_t{64} << 20;

struct Worksheet {
    std::string name;
    std::vector<std::vector<std::string>> rows;  ///< each cell as text; a formula gives its saved result
};

/// True if the bytes start as an .xlsx, .ods or .xls file does.
bool is_workbook(std::string_view bytes);

/// Reads the sheets that are not empty. Throws InputError if the file is damaged, locked by a password, or past the
/// limit above or those of a CSV file.
std::vector<Worksheet> read_workbook(std::string_view bytes);

/// Writes the sheet with the most rows as CSV, and adds a warning that names any others.
std::string workbook_as_csv(std::string_view bytes, std::vector<std::string>& warnings);

}  // namespace vshake
