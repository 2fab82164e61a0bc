#include "grid/impact/place_search.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>
#include <set>
#include <tuple>
#include <utility>

#include "core/base/text.hpp"
#include "core/formats/values.hpp"
#include "grid/impact/place_names.hpp"

namespace vshake {
namespace {

std::vector<std::string> words_of_name(std::string_view name) {
    // "Tîrgu" is the older spelling of "Târgu", and Moldova's places still have it.
    const std::string respelt = replaced(std::string(name), "î", "â");
    std::string text;
    for (const char letter : respelt) {
        // A number is a word of its own, as in "sector3".
        const bool starts_number = std::isdigit(static_cast<unsigned char>(letter)) != 0 && !text.empty() &&
                                   std::isdigit(static_cast<unsigned char>(text.back())) == 0;
        text += starts_number ? " " : "";
        text += letter == '-' || letter == '.' || letter == ',' ? ' ' : letter;
    }
    std::vector<std::string> words;
    for (const auto word : split(text, ' ')) {
        if (std::string simple = simplified(word); !simple.empty()) {
            words.push_back(std::move(simple));
        }
    }
    return words;
}

bool stands_for(std::string_view typed, std::string_view word) {
    // The usual abbreviations that are not simply the start of their word.
    constexpr std::array<std::pair<std::string_view, std::string_view>, 4> abbreviations{
        {{"tg", "targu"}, {"rm", "ramnicu"}, {"tr", "turnu"}, {"vl", "valea"}}};
    return word.starts_with(typed) || std::ranges::any_of(abbreviations, [&](const auto& abbreviation) {
               return typed == abbreviation.first && word.starts_with(abbreviation.second);
           });
}

/// True if each typed word stands for a word of the name, in their order.
bool are_among(const std::vector<std::string>& typed, const std::vector<std::string>& words) {
    std::size_t matched = 0;
    for (const auto& word : words) {
        matched += matched < typed.size() && stands_for(typed[matched], word) ? 1 : 0;
    }
    return matched == typed.size();
}

}  // namespace

PlaceSearch::PlaceSearch(const std::vector<Place>& places) {
    for (const auto& place : places) {
        const std::string romanian = name_in(Language::romanian, place.name, place.country);
        // Typed without diacritics, the older spelling has an i.
        for (const auto& name : std::set{place.name, romanian, replaced(replaced(place.name, "â", "i"), "î", "i")}) {
            auto words = words_of_name(name);
            std::string run_together = joined(words, "");
            names_.push_back({std::move(words), std::move(run_together), &place});
        }
    }
}

std::vector<const Place*> PlaceSearch::find(std::string_view typed, std::size_t most) const {
    const auto words = words_of_name(shortened(typed));
    const std::string run_together = joined(words, "");
    std::vector<std::pair<std::tuple<bool, bool, std::int64_t>, const Place*>> found;
    for (const auto& name : names_) {
        const bool starts_so = name.run_together.starts_with(run_together);
        if (!words.empty() && (starts_so || are_among(words, name.words))) {
            found.push_back({{name.run_together == run_together, starts_so, name.place->population}, name.place});
        }
    }
    std::ranges::stable_sort(found, std::greater(), [](const auto& one) { return one.first; });
    std::vector<const Place*> places;
    for (const auto& one : found) {
        if (places.size() < most && std::ranges::count(places, one.second) == 0) {
            places.push_back(one.second);
        }
    }
    return places;
}

}  // namespace vshake
