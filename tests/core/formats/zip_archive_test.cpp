#include "core/formats/zip_archive.hpp"

#include <algorithm>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "core/formats/inputs.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/samples.hpp"
#include "tests/support/zipped.hpp"

namespace vshake {
namespace {

std::string refusal_of_archive(const std::string& bytes) {
    return test::input_error_of([&] { read_inputs(bytes); });
}

const std::string zipped_table(test::stations_csv);

}  // namespace

TEST_CASE("EMSC's archive of felt reports is read in both its layouts") {
    const auto read = [](const std::string& name) {
        return read_inputs(read_file(test::source_path("tests/faults/emsc-zip-refused/" + name))).observations.reports;
    };
    CHECK(std::ranges::count(read("felt.zip"), 5.8, &Report::intensity) == 12);
    CHECK(std::ranges::count(read("newer-layout.zip"), 4.4, &Report::intensity) == 30);
}

TEST_CASE("an archive gives its one file of data, and says what else it held") {
    const Inputs inputs = read_inputs(
        test::zipped({{"__MACOSX/a/._b.csv", "x"}, {"a/b.csv", zipped_table}, {"a/notes.txt", "A few words"}}));
    CHECK(inputs.observations == read_inputs(zipped_table).observations);
    CHECK_CONTAINS(inputs.warnings.at(0), "notes.txt");
    const std::string two_files = test::zipped({{"a.csv", zipped_table}, {"b.csv", "more"}});
    CHECK_CONTAINS(refusal_of_archive(replaced(two_files, "b.csv", "a.csv")), "twice");
    CHECK(read_inputs(test::zipped({{"a.txt", ""}})).observations.size() == 0);
    CHECK_CONTAINS(read_inputs(test::zipped({})).warnings.at(0), "no file of data");
    CHECK_CONTAINS(refusal_of_archive(test::zipped({{"a.txt", zipped_table}, {"b.txt", zipped_table}})),
                   "several files");
    CHECK_CONTAINS(refusal_of_archive(test::zipped({{"a.csv", "lon,lat\n26,45\n"}})), "a.csv: the header row");
    CHECK_CONTAINS(refusal_of_archive(test::zipped({{"a.zip", test::zipped({{"a.csv", zipped_table}})}})), "unpack it");
}

TEST_CASE("an archive is refused if it is damaged, or lists a false size") {
    const std::string sound = test::zipped({{"a.csv", zipped_table}});
    CHECK_CONTAINS(refusal_of_archive(sound.substr(0, sound.size() - 30)), "damaged");
    // The checksum and the size, in the file's own header and in the directory's.
    for (const std::size_t field : {14, 22}) {
        std::string changed = sound;
        changed.at(field) = changed.at(sound.find("PK\x01\x02") + field + 2) = static_cast<char>(sound.at(field) - 9);
        CHECK_CONTAINS(refusal_of_archive(changed), "damaged");
    }
}

TEST_CASE("an archive may have 2,000 entries, and folders 16 deep") {
    std::vector<std::pair<std::string, std::string>> files{{"a.csv", zipped_table}};
    while (files.size() < max_archive_entries) {
        files.emplace_back(std::to_string(files.size()) + ".pdf", "");
    }
    CHECK(read_inputs(test::zipped(files)).observations.size() == 3);
    files.emplace_back("last.pdf", "");
    CHECK_CONTAINS(refusal_of_archive(test::zipped(files)), "more than 2000 entries");
    CHECK_CONTAINS(refusal_of_archive(test::zipped({{"1/2/3/4/5/6/7/8/9/0/1/2/3/4/5/6/7/a.csv", ""}})), "16 levels");
}

}  // namespace vshake
