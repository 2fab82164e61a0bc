#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "grid/impact/region.hpp"

namespace vshake {

/// Finds places by their names as people type them: in any case, without diacritics, from any word of the name on, and
/// with words cut short or abbreviated. "sector 3" finds București Sectorul 3, and "Tg Jiu" finds Târgu Jiu.
class PlaceSearch {
public:
    /// The places must outlive it.
    explicit PlaceSearch(const std::vector<Place>& places);

    /// A whole name comes first, then a name that starts so, and among equals the most populous.
    std::vector<const Place*> find(std::string_view typed, std::size_t most) const;

private:
    struct Name {
        std::vector<std::string> words;
        std::string run_together;
        const Place* place = nullptr;
    };

    std::vector<Name> names_;
};

}  // namespace vshake
