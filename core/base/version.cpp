#include "core/base/version.hpp"

namespace vshake {

std::string_view software_version() {
    return VSHAKE_VERSION;
}

}  // namespace vshake
