#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace vshake {

struct Worksheet {
    std::string name;
    std::vector<std::vector<std::string>> rows;  ///< each cell as text; a formula gives its saved result
};

/// True if the bytes start as an .xlsx, .ods or .xls file does.
bool is_workbook(std::string_view bytes);

/// Reads the sheets that are not empty. Throws InputError if the file is damaged, locked by a password, or past the
/// limits of an archive or of a CSV file.
std::vector<Worksheet> read_workbook(std::string_view bytes);

/// Writes the sheet with the most rows as CSV, and adds a warning that names any others.
std::string workbook_as_csv(std::string_view bytes, std::vector<std::string>& warnings);

}  // namespace vshake
