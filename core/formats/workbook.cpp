#include "core/formats/workbook.hpp"

#include <fmt/format.h>
#include <freexl.h>
#include <ogrsf_frmts.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <memory>
#include <stdexcept>
#include <utility>

#include "core/base/gdal_start.hpp"
#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/formats/csv.hpp"
#include "core/formats/zip_archive.hpp"

namespace vshake {
namespace {

/// The widest known input, the census of buildings, has 228 columns.
constexpr std::size_t max_sheet_columns = 500;

constexpr std::string_view xls_mark = "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1";

InputError unreadable_workbook() {
    return {"input", "is no workbook that can be read; if it has a password, remove that, or else save it as CSV"};
}

/// Counts what is taken from a workbook, whose cells may repeat one long text any number of times.
class CellBudget {
public:
    void add_row(Worksheet& sheet, std::vector<std::string> cells) {
        while (!cells.empty() && cells.back().empty()) {
            cells.pop_back();
        }
        for (const auto& cell : cells) {
            bytes_ += cell.size() + sizeof(std::string);
        }
        if (++rows_ > max_csv_rows || cells.size() > max_sheet_columns || bytes_ > max_unpacked_bytes) {
            throw InputError("input",
                             fmt::format("has more than {} rows, {} columns or {} MB of cells; send it in parts",
                                         max_csv_rows, max_sheet_columns, max_unpacked_bytes >> 20));
        }
        sheet.rows.push_back(std::move(cells));
    }

private:
    std::size_t rows_ = 0;
    std::size_t bytes_ = 0;
};

std::vector<Worksheet> read_zipped_workbook(const std::string& bytes) {
    const ZipArchive archive(bytes);
    if (!archive.is_workbook()) {
        throw InputError("input", "is a ZIP archive, and no workbook; unpack it");
    }
    // GDAL's readers of workbooks would unpack a part past the size that the archive lists.
    for (const auto& name : archive.names()) {
        archive.read(name);
    }
    const bool is_ods = std::ranges::count(archive.names(), "content.xml") > 0;
    const MemoryFile file(is_ods ? "ods" : "xlsx", bytes);
    // Every row as it stands, since the readers find the header and the numbers themselves.
    const CPLConfigOptionSetter headers(is_ods ? "OGR_ODS_HEADERS" : "OGR_XLSX_HEADERS", "DISABLE", false);
    const CPLConfigOptionSetter types(is_ods ? "OGR_ODS_FIELD_TYPES" : "OGR_XLSX_FIELD_TYPES", "STRING", false);
    const std::array<const char*, 2> drivers{is_ods ? "ODS" : "XLSX", nullptr};
    CPLErrorReset();
    const GDALDatasetUniquePtr book(GDALDataset::Open(file.path(), GDAL_OF_VECTOR, drivers.data()));
    if (!book) {
        throw unreadable_workbook();
    }
    std::vector<Worksheet> sheets;
    CellBudget budget;
    for (OGRLayer* layer : book->GetLayers()) {
        Worksheet& sheet = sheets.emplace_back(Worksheet{layer->GetName()});
        for (const auto& feature : *layer) {
            std::vector<std::string> cells(feature->GetFieldCount());
            for (int i = 0; i < feature->GetFieldCount(); ++i) {
                cells[i] = feature->IsFieldSetAndNotNull(i) ? feature->GetFieldAsString(i) : "";
            }
            budget.add_row(sheet, std::move(cells));
        }
    }
    // GDAL stops at a damaged sheet and keeps the rows before it, which must not pass for the whole.
    if (CPLGetLastErrorType() >= CE_Failure) {
        throw unreadable_workbook();
    }
    return sheets;
}

std::string text_of_cell(const FreeXL_CellValue& cell) {
    if (cell.type == FREEXL_CELL_INT) {
        return fmt::to_string(cell.value.int_value);
    }
    if (cell.type == FREEXL_CELL_DOUBLE) {
        return fmt::to_string(cell.value.double_value);
    }
    return cell.type == FREEXL_CELL_NULL || cell.value.text_value == nullptr ? "" : cell.value.text_value;
}

std::vector<Worksheet> read_xls_workbook(std::string_view bytes) {
    // FreeXL opens only a path, and the disk may be full or read-only.
    const std::unique_ptr<FILE, int (*)(FILE*)> file(fdopen(memfd_create("workbook", MFD_CLOEXEC), "w"), std::fclose);
    if (!file || std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size() ||
        std::fflush(file.get()) != 0) {
        throw std::runtime_error("cannot hold the workbook in memory");
    }
    const void* opened = nullptr;
    const int result = freexl_open(fmt::format("/proc/self/fd/{}", fileno(file.get())).c_str(), &opened);
    const std::unique_ptr<const void, int (*)(const void*)> book(opened, freexl_close);
    unsigned count = 0;
    unsigned password = 0;
    if (result != FREEXL_OK || freexl_get_info(opened, FREEXL_BIFF_SHEET_COUNT, &count) != FREEXL_OK ||
        freexl_get_info(opened, FREEXL_BIFF_PASSWORD, &password) != FREEXL_OK || password == FREEXL_BIFF_OBFUSCATED) {
        throw unreadable_workbook();
    }
    std::vector<Worksheet> sheets;
    CellBudget budget;
    for (unsigned index = 0; index < count; ++index) {
        const char* name = nullptr;
        unsigned rows = 0;
        unsigned short columns = 0;
        if (freexl_get_worksheet_name(opened, index, &name) != FREEXL_OK ||
            freexl_select_active_worksheet(opened, index) != FREEXL_OK ||
            freexl_worksheet_dimensions(opened, &rows, &columns) != FREEXL_OK) {
            throw unreadable_workbook();
        }
        Worksheet& sheet = sheets.emplace_back(Worksheet{name == nullptr ? "" : name});
        for (unsigned row = 0; row < rows; ++row) {
            std::vector<std::string> cells(columns);
            for (unsigned short column = 0; column < columns; ++column) {
                FreeXL_CellValue cell{};
                cells[column] =
                    freexl_get_cell_value(opened, row, column, &cell) == FREEXL_OK ? text_of_cell(cell) : "";
            }
            budget.add_row(sheet, std::move(cells));
        }
    }
    return sheets;
}

std::ptrdiff_t filled_rows(const Worksheet& sheet) {
    return std::ranges::count_if(sheet.rows, [](const auto& row) { return !row.empty(); });
}

}  // namespace

bool is_workbook(std::string_view bytes) {
    return is_zip(bytes) || bytes.starts_with(xls_mark);
}

std::vector<Worksheet> read_workbook(std::string_view bytes) {
    auto sheets = is_zip(bytes) ? read_zipped_workbook(std::string(bytes)) : read_xls_workbook(bytes);
    std::erase_if(sheets, [](const Worksheet& sheet) { return filled_rows(sheet) == 0; });
    if (sheets.empty()) {
        throw InputError("input", "is a workbook with no cells");
    }
    return sheets;
}

std::string workbook_as_csv(std::string_view bytes, std::vector<std::string>& warnings) {
    const auto sheets = read_workbook(bytes);
    const Worksheet& chosen = *std::ranges::max_element(sheets, {}, filled_rows);
    std::vector<std::string> others;
    for (const auto& sheet : sheets) {
        if (&sheet != &chosen) {
            others.push_back(in_quotes(sheet.name));
        }
    }
    if (!others.empty()) {
        warnings.push_back(fmt::format("only the longest sheet, {}, was read, and not {}", in_quotes(chosen.name),
                                       shortened(joined(others, ", "), 300)));
    }
    std::string csv;
    for (const auto& row : chosen.rows) {
        for (const auto& cell : row) {
            // A line break in a cell would shift the numbers of the rows after it.
            csv += fmt::format("{}\"{}\"", &cell == row.data() ? "" : ",",
                               replaced(replaced(replaced(cell, "\"", "\"\""), "\r", ""), "\n", " "));
        }
        csv += '\n';
    }
    return csv;
}

}  // namespace vshake
