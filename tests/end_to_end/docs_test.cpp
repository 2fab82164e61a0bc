#include <algorithm>
#include <cctype>
#include <filesystem>
#include <regex>
#include <set>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "tests/support/checks.hpp"

namespace vshake {
namespace {

/// As GitHub makes them: in lower case, with hyphens for spaces, and without punctuation.
std::set<std::string> anchors_in(const std::string& page) {
    std::set<std::string> anchors;
    for (const auto line : split(page, '\n')) {
        if (line.starts_with('#') && line.find(' ') != std::string_view::npos) {
            std::string anchor = replaced(lower_case(line.substr(line.find(' ') + 1)), " ", "-");
            std::erase_if(anchor, [](unsigned char c) { return std::ispunct(c) != 0 && c != '-' && c != '_'; });
            anchors.insert(anchor);
        }
    }
    return anchors;
}

}  // namespace

TEST_CASE("every link in the docs leads to a file, and to a heading that it has, and the README lists every page") {
    std::vector<std::filesystem::path> pages{test::source_path("README.md"),
                                             test::source_path("config/data/README.md")};
    const std::string readme = read_file(pages.front());
    for (const auto& entry : std::filesystem::directory_iterator(test::source_path("docs"))) {
        if (entry.path().extension() == ".md") {
            pages.push_back(entry.path());
            CHECK_MESSAGE(readme.find("(docs/" + entry.path().filename().string()) != std::string::npos, entry.path());
        }
    }
    const std::regex link(R"(\]\((?!https?:)([^)#]*)#?([^)]*)\))");
    int links = 0;
    for (const auto& page : pages) {
        const std::string text = read_file(page);
        for (std::sregex_iterator found(text.begin(), text.end(), link), end; found != end; ++found, ++links) {
            INFO(page.filename().string(), ": ", found->str());
            const auto target = found->length(1) == 0 ? page : page.parent_path() / found->str(1);
            CHECK((std::filesystem::exists(target) &&
                   (found->length(2) == 0 || anchors_in(read_file(target)).contains(found->str(2)))));
        }
    }
    CHECK(links > 100);
}

}  // namespace vshake
