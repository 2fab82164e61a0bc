#include "core/base/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <system_error>

#include "core/base/input_error.hpp"

namespace vshake {
namespace {

class OpenFile {
public:
    OpenFile(std::filesystem::path path, int flags, unsigned mode = 0)
        : path_(std::move(path)), descriptor_(::open(path_.c_str(), flags | O_CLOEXEC, mode)) {
        check(descriptor_, "open");
    }
    ~OpenFile() { ::close(descriptor_); }
    OpenFile(const OpenFile&) = delete;
    OpenFile& operator=(const OpenFile&) = delete;

    std::size_t read(char* buffer, std::size_t size) {
        return check(TEMP_FAILURE_RETRY(::read(descriptor_, buffer, size)), "read");
    }
    void write_and_sync(std::string_view bytes) {
        while (!bytes.empty()) {
            bytes.remove_prefix(check(TEMP_FAILURE_RETRY(::write(descriptor_, bytes.data(), bytes.size())), "write"));
        }
        sync();
    }
    void sync() { check(::fsync(descriptor_), "sync"); }

private:
    std::size_t check(ssize_t result, std::string_view action) const {
        if (result < 0) {
            const int cause = errno;
            throw std::system_error(cause, std::generic_category(),
                                    fmt::format("cannot {} {}", action, path_.string()));
        }
        return static_cast<std::size_t>(result);
    }

    std::filesystem::path path_;
    int descriptor_;
};

}  // namespace

std::string read_file(const std::filesystem::path& path, std::size_t max_bytes) {
    OpenFile file(path, O_RDONLY);
    std::string content;
    std::array<char, 65536> buffer;
    while (const auto count = file.read(buffer.data(), buffer.size())) {
        if (content.size() + count > max_bytes) {
            throw InputError(path.string(), fmt::format("is larger than the limit of {} bytes", max_bytes));
        }
        content.append(buffer.data(), count);
    }
    return content;
}

void write_file(const std::filesystem::path& path, std::string_view content, unsigned mode) {
    OpenFile(path, O_WRONLY | O_CREAT | O_TRUNC, mode).write_and_sync(content);
}

void write_new_file(const std::filesystem::path& path, std::string_view content, unsigned mode) {
    OpenFile(path, O_WRONLY | O_CREAT | O_EXCL, mode).write_and_sync(content);
}

void replace_file(const std::filesystem::path& path, std::string_view content, unsigned mode) {
    const auto folder = std::filesystem::absolute(path).parent_path();
    const auto partial = folder / fmt::format(".{}.partial", path.filename().string());
    try {
        write_file(partial, content, mode);
        std::filesystem::rename(partial, path);
    } catch (...) {
        std::error_code ignored;
        std::filesystem::remove(partial, ignored);
        throw;
    }
    sync_folder(folder);
}

void sync_folder(const std::filesystem::path& folder) {
    OpenFile(folder, O_RDONLY | O_DIRECTORY).sync();
}

void create_folders(const std::filesystem::path& folder) {
    const auto full = std::filesystem::absolute(folder);
    if (std::filesystem::is_directory(full)) {
        return;
    }
    create_folders(full.parent_path());
    std::filesystem::create_directory(full);
    sync_folder(full.parent_path());
}

}  // namespace vshake
