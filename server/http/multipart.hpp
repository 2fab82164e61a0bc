#pragma once

#include <string_view>
#include <vector>

#include "core/records/station_records.hpp"

namespace vshake {

inline constexpr std::size_t max_uploaded_files = 2000;

/// The parts of a multipart/form-data body (RFC 7578); any other body is one file. A part's file name is kept for
/// messages alone, and is never used as a path. Throws InputError.
std::vector<NamedFile> uploaded_files(std::string_view content_type, std::string_view body);

}  // namespace vshake
