#include <fmt/format.h>

#include <filesystem>
#include <memory>
#include <string>

#include "server/cli/commands.hpp"
#include "server/store/engine.hpp"
#include "server/store/folder_lock.hpp"
#include "server/store/map_folders.hpp"
#include "server/store/read_only_view.hpp"
#include "server/store/store.hpp"

namespace vshake {
namespace {

struct MigrateOptions {
    SettingsOptions settings;
    std::string back;
};

/// Returns how many files were left out.
int move_files(Store& target, const MapFolders& folders) {
    int left_out = 0;
    for (const auto& version : target.versions().unpruned()) {
        for (const auto& [name, hash] : target.versions().hashes_of(version.event_id, version.number)) {
            const auto path = folders.folder_of(version.event_id, version.number) / name;
            const auto content = read_if_intact(path, hash);
            if (!content) {
                fmt::print(stderr, "vshake: {} is missing or damaged, and is left out; it is rebuilt on request\n",
                           path.string());
                ++left_out;
                continue;
            }
            target.versions().keep_file(version.event_id, version.number, name, *content);
            if (target.versions().file(version.event_id, version.number, name) != content) {
                throw StorageError("the copy of " + path.string() + " differs from the original");
            }
        }
    }
    return left_out;
}

ExitCode run_migrate(const MigrateOptions& options) {
    const Settings settings = options.settings.load();
    if (settings.store_url.empty()) {
        throw UsageError("store.url is not set; name the PostgreSQL database in the file that --config gives");
    }
    if (!options.back.empty()) {
        return back_up(options.settings, options.back);
    }
    const std::string& data_dir = settings.server.data_dir;
    if (!std::filesystem::exists(database_path(data_dir))) {
        throw UsageError(data_dir + " holds no SQLite database to move");
    }
    const FolderLock lock(data_dir);  // a server that went on would write what is never moved
    Store target(data_dir, settings.store_url);
    int left_out = 0;
    ReadOnlyView(data_dir).store().copy_to(target, [&] { left_out = move_files(target, MapFolders(data_dir)); });
    fmt::print("Copied and verified {} events and {} versions{}. vshake.db is left as it was, and is no longer used.\n",
               target.events().count({}), target.versions().unpruned().size(),
               left_out > 0 ? fmt::format(", less {} files", left_out) : "");
    return ExitCode::success;
}

}  // namespace

Command migrate_command() {
    const auto options = std::make_shared<MigrateOptions>();
    return {
        "migrate",
        "Move a stopped server's data folder into the empty PostgreSQL database of store.url, or back, and verify it",
        "vshake migrate --config /etc/vshake/vshake.toml",
        {{"--back", "DIR", "Move from PostgreSQL into this new data folder instead", &options->back},
         options->settings.config_option(),
         options->settings.data_dir_option()},
        [options] { return run_migrate(*options); }};
}

}  // namespace vshake
