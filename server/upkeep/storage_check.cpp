#include "server/upkeep/storage_check.hpp"

#include <fmt/core.h>

#include "core/base/files.hpp"

namespace vshake {

void StorageCheck::run() {
    const std::unique_lock lock(mutex_, std::try_to_lock);
    if (lock && std::chrono::steady_clock::now() >= next_run_) {
        health_.report("storage", find_problem());
        next_run_ = std::chrono::steady_clock::now() + std::chrono::seconds(1);
    }
}

std::uintmax_t StorageCheck::free_bytes() const {
    std::error_code error;
    const auto space = std::filesystem::space(settings_.server.data_dir, error);
    return error ? 0 : space.available;
}

std::string StorageCheck::find_problem() {
    try {
        const auto maps = std::filesystem::path(settings_.server.data_dir) / "maps";
        create_folders(maps);
        write_file(maps / ".probe", std::string(4096, '.'));
        std::filesystem::remove(maps / ".probe");
        store_.reopen_if_read_only(token_store_);
        store_.bookmarks("storage check").set("time", format_time(store_.now()));
    } catch (const std::system_error& error) {
        return "the data folder cannot be written: " + error.code().message();
    } catch (const std::exception& error) {
        return error.what();
    }
    if (free_bytes() < static_cast<std::uintmax_t>(settings_.storage.min_free_mb) << 20) {
        return fmt::format("the disk is nearly full: less than {} MB is free", settings_.storage.min_free_mb);
    }
    return "";
}

}  // namespace vshake
