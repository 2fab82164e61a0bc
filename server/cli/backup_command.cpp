#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <optional>

#include "core/base/files.hpp"
#include "server/base/crypto.hpp"
#include "server/cli/commands.hpp"
#include "server/store/map_folders.hpp"
#include "server/store/read_only_view.hpp"
#include "server/store/store.hpp"

namespace vshake {
namespace {

struct BackupOptions {
    SettingsOptions settings;
    std::string target;
};

/// Returns how many files were left out. A version's files never change, so they need no lock. They come from
/// `shared`, if there is such a store.
int copy_versions(std::optional<Store>& shared, Store& copy, const MapFolders& from, const MapFolders& to) {
    int left_out = 0;
    for (const auto& version : copy.versions().unpruned()) {
        const auto target = to.folder_of(version.event_id, version.number);
        create_folders(target);
        for (const auto& [name, hash] : copy.versions().hashes_of(version.event_id, version.number)) {
            const auto source = from.folder_of(version.event_id, version.number) / name;
            const auto content =
                shared ? shared->versions().file(version.event_id, version.number, name) : read_if_intact(source, hash);
            if (content && sha256_hex(*content) == hash) {
                write_product(target / name, *content);
            } else {
                fmt::print(stderr, "vshake: {} is missing or damaged, and is left out; it is rebuilt on request\n",
                           source.string());
                ++left_out;
            }
        }
        sync_folder(target);
    }
    return left_out;
}

/// A new disk has its lost+found, and a backup that was killed leaves its scratch folder.
bool is_free_folder(const std::filesystem::path& folder) {
    return std::filesystem::is_directory(folder) &&
           std::all_of(std::filesystem::directory_iterator(folder), {}, [](const auto& entry) {
               const std::string name = entry.path().filename();
               return name == "lost+found" || name.starts_with(".partial-");
           });
}

/// The database goes last, since it is what makes a data folder.
void move_up(const std::filesystem::path& partial) {
    const auto target = partial.parent_path();
    if (std::filesystem::exists(partial / "maps")) {
        std::filesystem::rename(partial / "maps", target / "maps");
    }
    std::filesystem::rename(database_path(partial), database_path(target));
    std::filesystem::remove_all(partial);
    sync_folder(target);
}

ExitCode run_backup(const BackupOptions& options) {
    const Settings settings = options.settings.load_with_existing_store();
    const std::filesystem::path data_dir = settings.server.data_dir;
    const auto target =
        (std::filesystem::weakly_canonical(std::filesystem::absolute(options.target)) / "").parent_path();
    const bool fills_folder = std::filesystem::exists(target);
    if (fills_folder && !is_free_folder(target)) {
        throw UsageError(options.target + " already exists; name a new or empty folder");
    }
    // Under another name until it is whole, so that a backup cut short is never taken for one.
    // A folder that is there already may be a mount point, or the only one that may be written.
    const std::filesystem::path partial =
        fmt::format("{}{}.partial-{}", target.string(), fills_folder ? "/" : "", random_hex(4));
    create_folders(partial);
    std::size_t versions = 0;
    int left_out = 0;
    try {
        std::optional<Store> shared;
        if (settings.store_url.empty()) {
            copy_database(data_dir, partial);
        } else {
            Store empty(partial);
            shared.emplace(data_dir, settings.store_url).copy_to(empty, [] {});
        }
        ReadOnlyView copy(partial);
        left_out = copy_versions(shared, copy.store(), MapFolders(data_dir), MapFolders(partial));
        versions = copy.store().versions().unpruned().size();
    } catch (...) {
        std::error_code ignored;
        std::filesystem::remove_all(partial, ignored);
        throw;
    }
    sync_folder(partial);
    if (fills_folder) {
        move_up(partial);
    } else {
        std::filesystem::rename(partial, target);
        sync_folder(target.parent_path());
    }
    fmt::print(
        "Backed up the database and {} versions to {}{}\nTo restore, serve it or a copy of it with --data-dir.\n",
        versions, options.target, left_out > 0 ? fmt::format(", less {} files", left_out) : "");
    return ExitCode::success;
}

}  // namespace

ExitCode back_up(const SettingsOptions& settings, const std::string& target) {
    return run_backup({settings, target});
}

Command backup_command() {
    const auto options = std::make_shared<BackupOptions>();
    return {"backup",
            "Copy the data folder consistently, also while the server runs",
            "vshake backup /mnt/backups/vshake-2026-03-04",
            {
                {"TARGET", "", "A new or empty folder, which becomes a data folder in its own right", &options->target,
                 true},
                options->settings.config_option(),
                options->settings.data_dir_option(),
            },
            [options] { return run_backup(*options); }};
}

}  // namespace vshake
