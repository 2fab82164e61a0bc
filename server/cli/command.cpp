#include "server/cli/command.hpp"

#include "core/base/input_error.hpp"
#include "server/store/store.hpp"

namespace vshake {

Option SettingsOptions::config_option() {
    return {"--config", "FILE", "Settings, in TOML; `vshake init` writes a first one", &config_file};
}

Option SettingsOptions::data_dir_option() {
    return {"--data-dir", "DIR", "The database and the maps (default: vshake-data)", &data_dir};
}

Settings SettingsOptions::load() const {
    try {
        Settings settings = config_file.empty() ? Settings() : load_settings(config_file);
        if (!data_dir.empty()) {
            settings.server.data_dir = data_dir;
        }
        return settings;
    } catch (const InputError& error) {
        throw UsageError(error.what());
    }
}

Settings SettingsOptions::load_with_existing_store() const {
    Settings settings = load();
    if (settings.store_url.empty() && !std::filesystem::exists(database_path(settings.server.data_dir))) {
        throw UsageError(settings.server.data_dir +
                         " is not a data folder of vshake; name one with --data-dir or --config");
    }
    return settings;
}

Region region_of(const Settings& settings) {
    try {
        return load_region(settings.region);
    } catch (const InputError& error) {
        throw UsageError(error.what());
    }
}

}  // namespace vshake
