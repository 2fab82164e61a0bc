#pragma once

#include <string>

namespace vshake {

/// Gives the one .txt file of a ZIP archive, as EMSC sends an event's felt reports; "" if the archive has none yet.
/// Other bytes, and workbooks, are returned as they are. Throws InputError if the file unpacks past max_input_bytes.
std::string unzipped_text(const std::string& bytes);

}  // namespace vshake
