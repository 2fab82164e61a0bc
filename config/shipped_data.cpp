#include "config/shipped_data.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace vshake {

std::string_view shipped_file(std::string_view name) {
    const auto files = shipped_files();
    const auto found = std::ranges::find(files, name, &EmbeddedFile::name);
    if (found == files.end()) {
        throw std::out_of_range("the program ships no file " + std::string(name));
    }
    return found->content;
}

}  // namespace vshake
