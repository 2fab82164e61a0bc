#pragma once

#include <string>
#include <string_view>

namespace vshake {

enum class Language { romanian, english };

/// A fixed text in both languages.
struct Phrase {
    std::string_view romanian;
    std::string_view english;

    std::string in(Language language) const { return std::string(language == Language::romanian ? romanian : english); }
};

}  // namespace vshake
