#include <fmt/format.h>

#include <cstdlib>
#include <memory>
#include <system_error>

#include "config/region.hpp"
#include "core/base/files.hpp"
#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/event_files.hpp"
#include "core/records/station_records.hpp"
#include "grid/products/core_products.hpp"
#include "grid/products/derived_products.hpp"
#include "server/cli/commands.hpp"
#include "server/cli/map_summary.hpp"

namespace vshake {
namespace {

struct MapOptions {
    SettingsOptions settings;
    std::vector<std::string> inputs;
    std::string event_id;
    std::string out;
    std::string products;
    bool strict = false;
};

class ScratchFolder {
public:
    explicit ScratchFolder(const std::filesystem::path& parent) : path_(parent / ".scratch-XXXXXX") {
        if (mkdtemp(path_.data()) == nullptr) {
            throw std::system_error(errno, std::generic_category(), "cannot write in " + parent.string());
        }
    }
    ~ScratchFolder() {
        std::error_code ignored;
        std::filesystem::remove_all(path_, ignored);
    }
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;

    std::filesystem::path path() const { return path_; }

private:
    std::string path_;
};

std::vector<std::string> chosen_products(const std::string& list) {
    if (list.empty()) {
        return {core_product_names.begin(), core_product_names.end()};
    }
    const auto& known = product_names();
    if (list == "all") {
        return known;
    }
    std::vector<std::string> chosen;
    for (const auto name : split(list, ',')) {
        chosen.emplace_back(trimmed(name));
        if (std::ranges::count(known, chosen.back()) == 0) {
            throw UsageError(
                fmt::format("--products: {} is not a product; known: {}", in_quotes(name), joined(known, ", ")));
        }
    }
    return chosen;
}

ExitCode run_map(const MapOptions& options) {
    const Settings settings = options.settings.load();
    const auto products = chosen_products(options.products);
    const bool has_derived = !std::ranges::all_of(products, is_core_product);
    const Region region = region_of(settings);
    LoadedEvent loaded = load_event_files(options.inputs, options.event_id, is_record_file);
    add_recorded_stations(loaded, settings.records);
    loaded.notes.insert(loaded.notes.end(), region.warnings.begin(), region.warnings.end());
    for (const auto& note : loaded.notes) {
        fmt::print(stderr, "vshake: {}\n", note);
    }
    if (options.strict && loaded.refused_rows + loaded.unread_files > 0) {
        throw InputError("--strict", fmt::format("{} rows were refused and {} files not read, so no map was made",
                                                 loaded.refused_rows, loaded.unread_files));
    }
    MapInputs inputs{std::move(loaded.event), std::move(loaded.observations), settings.map};
    supply_missing_magnitude(inputs);
    const ShakeMap map = build_map(std::move(inputs), region.places);
    const std::filesystem::path out = options.out;
    create_folders(out);
    // Derived products are made from all the core ones, whichever of those were asked for.
    const auto core = has_derived ? std::make_unique<ScratchFolder>(out) : nullptr;
    const Json info = make_core_products(map, 1, now(), [&](const std::string& name, const std::string& content) {
        if (std::ranges::count(products, name) > 0) {
            replace_file(out / name, content);
        }
        if (core) {
            write_file(core->path() / name, content);
        }
    });
    if (core) {
        const PublishedMap published(reader_of_folder(core->path()), [&] { return map.fit.inputs; });
        for (const auto& name : products) {
            if (!is_core_product(name)) {
                replace_file(out / name, make_derived_product(name, published, region));
            }
        }
    }
    fmt::print("{}Wrote {} to {}\n", summarise(map.fit, info), joined(products, ", "), options.out);
    return ExitCode::success;
}

}  // namespace

Command map_command() {
    const auto options = std::make_shared<MapOptions>();
    return {"map",
            "Make one map from files, with no server",
            "vshake map event.json stations.csv --out maps/",
            {
                {"INPUT", "", "Files or folders with one event and its observations, recognised by content",
                 &options->inputs, true},
                {"--out", "DIR", "Where to write the products", &options->out, true},
                {"--products", "A,B|all", "File names of the products to write (default: the core products)",
                 &options->products},
                {"--event", "ID", "Which event to map, if the files hold several", &options->event_id},
                {"--strict", "", "Make no map if any row or file is refused", &options->strict},
                options->settings.config_option(),
            },
            [options] { return run_map(*options); }};
}

}  // namespace vshake
