#include "core/formats/workbook.hpp"

#include <algorithm>

#include "core/base/files.hpp"
#include "core/formats/inputs.hpp"
#include "core/formats/zip_archive.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/process.hpp"
#include "tests/support/samples.hpp"

namespace vshake {

TEST_CASE("a workbook reads as the same table in CSV does, and half of one is refused") {
    for (const auto* extension : {"xlsx", "ods"}) {
        const std::string book = test::as_workbook(extension, test::stations_csv);
        CHECK(read_inputs(book).observations.stations == read_inputs(test::stations_csv).observations.stations);
        CHECK_CONTAINS(test::input_error_of([&] { read_inputs(book.substr(0, book.size() / 2)); }), "no workbook");
    }
}

TEST_CASE("a small workbook that unpacks past the limit is refused") {
    const test::TemporaryFolder folder;
    folder.write("content.xml", std::string(max_unpacked_bytes + 1, ' '));
    REQUIRE(test::run({"env", "-C", folder / "", "cmake", "-E", "tar", "cf", "book.ods", "--format=zip", "content.xml"})
                .exit_code == 0);
    CHECK_CONTAINS(test::input_error_of([&] { read_inputs(read_file(folder / "book.ods", max_input_bytes)); }),
                   "unpacks to more than 64 MB");
}

TEST_CASE("the census's .xls workbook is read") {
    REQUIRE_SHARED_DATA();
    const auto sheets = read_workbook(test::read_shared("data/region/Tabel-1.03_1.3.1-si-1.03.2.xls"));
    CHECK(std::ranges::any_of(sheets.at(0).rows,
                              [](const auto& row) { return std::ranges::count(row, "19053815") > 0; }));
}

}  // namespace vshake
