#include "server/store/map_folders.hpp"

#include <system_error>

#include "core/base/files.hpp"
#include "server/base/crypto.hpp"

namespace vshake {

std::filesystem::path MapFolders::folder_of(const std::string& event_id, int number) const {
    return root_ / event_id / std::to_string(number);
}

void MapFolders::publish(const std::string& event_id, int number,
                         const std::function<void(const std::filesystem::path&)>& write) const {
    const auto folder = folder_of(event_id, number);
    const auto scratch = folder.parent_path() / ".partial";
    create_folders(folder.parent_path());
    std::filesystem::remove_all(scratch);
    try {
        std::filesystem::create_directory(scratch);
        write(scratch);
        sync_folder(scratch);
    } catch (...) {
        std::error_code ignored;
        std::filesystem::remove_all(scratch, ignored);  // on a full disk, gives the space back
        throw;
    }
    std::filesystem::remove_all(folder);
    std::filesystem::rename(scratch, folder);
    sync_folder(folder.parent_path());
}

std::optional<std::string> read_if_intact(const std::filesystem::path& file, const std::string& sha256) {
    try {
        std::string content = read_file(file);
        return sha256_hex(content) == sha256 ? std::optional(std::move(content)) : std::nullopt;
    } catch (const std::system_error&) {
        return std::nullopt;
    }
}

}  // namespace vshake
