#include <fmt/format.h>

#include <memory>

#include "core/files.hpp"
#include "core/input_error.hpp"
#include "core/json.hpp"
#include "core/text.hpp"
#include "grid/products/core_products.hpp"
#include "server/cli/commands.hpp"
#include "server/cli/input_files.hpp"
#include "server/cli/map_summary.hpp"

namespace vshake {
namespace {

struct MapOptions {
    SettingsOptions settings;
    std::vector<std::string> inputs;
    std::string out;
    std::string products;
    bool strict = false;
};

std::vector<std::string> chosen_products(const std::string& list) {
    std::vector<std::string> known(core_product_names.begin(), core_product_names.end());
    if (list.empty() || list == "all") {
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
    LoadedEvent loaded = load_event_files(options.inputs);
    for (const auto& note : loaded.notes) {
        fmt::print(stderr, "vshake: {}\n", note);
    }
    if (options.strict && loaded.refused_rows > 0) {
        throw InputError("--strict", fmt::format("{} rows were refused, so no map was made", loaded.refused_rows));
    }
    const ShakeMap map = build_map({std::move(loaded.event), std::move(loaded.observations), settings.map});
    const std::filesystem::path out = options.out;
    create_folders(out);
    const Json info = make_core_products(map, 1, now(), [&](const std::string& name, const std::string& content) {
        if (std::ranges::count(products, name) > 0) {
            replace_file(out / name, content);
        }
    });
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
                {"--strict", "", "Make no map if any row is refused", &options->strict},
                options->settings.config_option(),
            },
            [options] { return run_map(*options); }};
}

}  // namespace vshake
