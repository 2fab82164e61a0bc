#pragma once

#include <string>

namespace vshake {

/// A reason to trust a map less. Programs and translations go by the code, which never changes.
struct Warning {
    std::string code;
    std::string message;
};

}  // namespace vshake
