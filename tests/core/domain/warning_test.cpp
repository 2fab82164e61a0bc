#include <algorithm>
#include <array>
#include <filesystem>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/files.hpp"
#include "core/domain/warning.hpp"
#include "tests/support/checks.hpp"

namespace vshake {

TEST_CASE("every row of the table has a code of its own, and both languages") {
    std::set<std::string_view> codes;
    for (const auto& row : message_table()) {
        CHECK_MESSAGE(codes.insert(row.code).second, row.code);
        CHECK_FALSE(row.english.empty());
        CHECK_FALSE(row.romanian.empty());
        CHECK(row.english != row.romanian);
    }
}

TEST_CASE("every code that the source raises has a row") {
    constexpr std::string_view call = "message(\"";
    std::size_t raised = 0;
    for (const char* layer : {"core", "grid", "server"}) {
        for (const auto& entry : std::filesystem::recursive_directory_iterator(test::source_path(layer))) {
            const std::string text = entry.path().extension() == ".cpp" ? read_file(entry.path()) : "";
            for (auto at = text.find(call); at != std::string::npos; at = text.find(call, at + 1)) {
                const auto start = at + call.size();
                const std::string code = text.substr(start, text.find('"', start) - start);
                const auto is_its_row = [&](const MessageRow& row) {
                    return code.ends_with('_') ? row.code.starts_with(code) : row.code == code;
                };
                CHECK_MESSAGE(std::ranges::any_of(message_table(), is_its_row), code);
                ++raised;
            }
        }
    }
    CHECK(raised > 30);
}

TEST_CASE("a message has its values in both languages, and a mistake costs only the text") {
    const Message added = message("stations_added", 3, "s");
    CHECK(added.in(Language::english) == "3 stations added");
    CHECK(added.in(Language::romanian) == "stații adăugate: 3");
    CHECK(message("stations_added").message == "stations_added");
    CHECK(Message{"from_a_newer_release", "text"}.grade() == Grade::grave);
}

TEST_CASE("the changes that the first release stored as text get their codes") {
    const std::vector<std::array<std::string, 3>> cases{
        {"first map", "first_map", "prima hartă"},
        {"1 station added", "stations_added", "stații adăugate: 1"},
        {"12 reports revised", "reports_revised", "raportări corectate: 12"},
        {"magnitude 7.2 -> null", "magnitude_changed", "magnitudine 7.2 → null"},
        {"station RO.{0} excluded", "station_excluded", "stația RO.{0} exclusă"},
        {"status automatic -> cancelled", "now_cancelled", "eveniment anulat"},
        {"something else", "other_change", "alte date modificate"},
    };
    for (const auto& [english, code, romanian] : cases) {
        CHECK(recognise(MessageKind::change, english, "other_change").code == code);
        CHECK(recognise(MessageKind::change, english, "other_change").message == english);
        CHECK(recognise(MessageKind::change, english, "other_change").in(Language::romanian) == romanian);
    }
}

}  // namespace vshake
