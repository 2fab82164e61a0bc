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

/// A text in both languages that is made while the program runs.
struct BilingualText {
    std::string romanian;
    std::string english;

    const std::string& in(Language language) const { return language == Language::romanian ? romanian : english; }

    bool operator==(const BilingualText&) const = default;
};

/// Calls `write` with each language.
template <typename Write>
BilingualText in_each_language(const Write& write) {
    return {write(Language::romanian), write(Language::english)};
}

}  // namespace vshake
