#pragma once

#include <string>

namespace vshake {

/// True for one of GDAL's paths, such as /vsis3/bucket/key.
bool is_remote_path(const std::string& path);

/// Writes a whole file at a local path, or at a remote one. Readers never see a part of it.
/// Throws std::runtime_error.
void write_virtual_file(const std::string& path, const std::string& content);

}  // namespace vshake
