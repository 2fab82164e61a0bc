#pragma once

#include <string_view>

namespace vshake {

std::string_view software_version();

}  // namespace vshake
