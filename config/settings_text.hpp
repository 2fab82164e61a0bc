#pragma once

// Both texts have every setting: first what most installations set, and the science's constants last.

#include <string>

namespace vshake {

/// A settings file with each setting at its default. Tables that have no default are examples, commented out.
std::string default_settings_text();

/// The page docs/settings.md.
std::string settings_reference();

}  // namespace vshake
