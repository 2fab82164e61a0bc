#include <fmt/core.h>

#include <cmath>
#include <memory>

#include "core/base/files.hpp"
#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "grid/products/common/geotiff.hpp"
#include "server/cli/commands.hpp"
#include "server/http/target.hpp"
#include "server/maps/rebuild.hpp"
#include "server/store/map_folders.hpp"

namespace vshake {
namespace {

struct RebuildOptions {
    SettingsOptions settings;
    std::string event;
    std::string version = "latest";
    std::string out;
};

VersionId chosen_version(Store& store, const RebuildOptions& options) {
    const auto stored = store.events().find(options.event);
    const auto latest = store.versions().latest(stored ? stored->event.id : "");
    if (!latest) {
        throw InputError("EVENT", "there is no map of " + in_quotes(options.event));
    }
    const int number = options.version == "latest" ? latest->number : parse_whole_number(options.version).value_or(0);
    if (number < 1 || number > latest->number) {
        throw InputError("VERSION",
                         fmt::format("is {}; this event has 1 to {}", in_quotes(options.version), latest->number));
    }
    return {latest->event_id, number};
}

std::string size_of_difference(const std::filesystem::path& published, const std::string& rebuilt,
                               const Lattice& lattice) {
    if (published.extension() != ".tif" || !std::filesystem::exists(published)) {
        return "";
    }
    const Field before = decode_geotiff(read_file(published), lattice);
    const Field after = decode_geotiff(rebuilt, lattice);
    Estimate largest;
    for (std::size_t node = 0; node < lattice.size(); ++node) {
        largest.value = std::max<double>(largest.value, std::abs(after.value[node] - before.value[node]));
        largest.sigma = std::max<double>(largest.sigma, std::abs(after.sigma[node] - before.sigma[node]));
    }
    return fmt::format(": by at most {:.4g} in value and {:.4g} in sigma", largest.value, largest.sigma);
}

ExitCode run_rebuild(const RebuildOptions& options) {
    const Settings settings = options.settings.load_with_existing_store();
    const std::filesystem::path data_dir = settings.server.data_dir;
    Store store(data_dir, settings.store_url);
    const VersionId version = chosen_version(store, options);
    const auto folder = MapFolders(data_dir).folder_of(version.event_id, version.number);
    const Lattice lattice = stored_inputs(store, version).settings.grid;
    bool is_identical = true;
    for (const auto& [name, product] : rebuild_version(store, version)) {
        if (!options.out.empty()) {
            create_folders(options.out);
            replace_file(std::filesystem::path(options.out) / name, product.content);
        }
        if (name != "info.json") {
            fmt::print("{:18} {}\n", name,
                       product.is_identical ? "identical"
                                            : "DIFFERS" + size_of_difference(folder / name, product.content, lattice));
        }
        is_identical = is_identical && product.is_identical;
    }
    return is_identical ? ExitCode::success : ExitCode::differs;
}

}  // namespace

Command rebuild_command() {
    const auto options = std::make_shared<RebuildOptions>();
    return {"rebuild",
            "Make a version again from its recorded inputs and settings, and compare it with what was published",
            "vshake rebuild demo-1977-03-04 1",
            {
                {"EVENT", "", "The event's id", &options->event, true},
                {"VERSION", "", "A number (default: latest)", &options->version},
                {"--out", "DIR", "Also write the products here, as for a pruned version", &options->out},
                options->settings.config_option(),
                options->settings.data_dir_option(),
            },
            [options] { return run_rebuild(*options); }};
}

}  // namespace vshake
