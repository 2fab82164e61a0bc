#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace vshake {

/// Throws std::system_error if the file cannot be read, and InputError if it is larger than max_bytes.
std::string read_file(const std::filesystem::path& path, std::size_t max_bytes = std::size_t{1} << 30);

/// Returns once the content is on disk. The name is durable only after sync_folder().
void write_file(const std::filesystem::path& path, std::string_view content, unsigned mode = 0644);

/// Like write_file, but throws std::system_error if the name is taken, even by a broken link.
void write_new_file(const std::filesystem::path& path, std::string_view content, unsigned mode);

/// Readers see the old file or the new one, never a part, even after a power cut.
void replace_file(const std::filesystem::path& path, std::string_view content, unsigned mode = 0644);

void sync_folder(const std::filesystem::path& folder);

/// Like create_directories, but each new name is durable.
void create_folders(const std::filesystem::path& folder);

}  // namespace vshake
