#include "server/store/map_folders.hpp"

#include <stdexcept>

#include "core/base/files.hpp"
#include "server/base/crypto.hpp"
#include "server/base/gzip.hpp"

namespace vshake {
namespace {

bool is_stored_gzipped(const std::filesystem::path& file, std::string_view content) {
    constexpr std::size_t max_plain_geojson_bytes = 8'000'000;  // about 23,000 reports
    return file.extension() == ".geojson" && content.size() > max_plain_geojson_bytes;
}

std::filesystem::path gzipped_path(std::filesystem::path file) {
    return file += ".gz";
}

}  // namespace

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

void write_product(const std::filesystem::path& file, std::string_view content) {
    if (is_stored_gzipped(file, content)) {
        write_file(gzipped_path(file), gzip(content));
    } else {
        write_file(file, content);
    }
}

void replace_product(const std::filesystem::path& file, std::string_view content) {
    if (is_stored_gzipped(file, content)) {
        replace_file(gzipped_path(file), gzip(content));
        std::filesystem::remove(file);  // an earlier release stored it plain, and that form is read first
    } else {
        replace_file(file, content);
    }
}

bool product_exists(const std::filesystem::path& file) {
    return std::filesystem::exists(file) || std::filesystem::exists(gzipped_path(file));
}

std::optional<std::string> read_if_intact(const std::filesystem::path& file, const std::string& sha256) {
    try {
        std::string content = std::filesystem::exists(file) ? read_file(file) : gunzip(read_file(gzipped_path(file)));
        return sha256_hex(content) == sha256 ? std::optional(std::move(content)) : std::nullopt;
    } catch (const std::runtime_error&) {
        return std::nullopt;
    }
}

}  // namespace vshake
