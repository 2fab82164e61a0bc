#pragma once

// What a place or a foreign region is called in each language.

#include <string>

#include "core/base/json_fwd.hpp"
#include "core/base/language.hpp"

namespace vshake {

/// Gives "Belgrad" for Belgrade in Romanian. Most names are the same in both languages.
std::string name_in(Language language, const std::string& name, const std::string& country);

/// The same, with the country if that is not Romania: "Cahul (MD)".
std::string name_abroad(Language language, const std::string& name, const std::string& country);

/// Adds `name_ro` to an object that has a `name` and a `country`, if the Romanian name is another.
Json with_romanian_name(Json object);

}  // namespace vshake
