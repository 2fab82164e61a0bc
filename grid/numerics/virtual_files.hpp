#pragma once

#include <string>

namespace vshake {

/// Writes a whole file at a local path, or at one of GDAL's such as /vsis3/bucket/key. Readers never see a part of it.
/// Throws std::runtime_error.
void write_virtual_file(const std::string& path, const std::string& content);

}  // namespace vshake
