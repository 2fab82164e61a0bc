#include "server/maps/publisher.hpp"

#include <spdlog/spdlog.h>

#include <mutex>

#include "core/base/files.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "grid/products/core_products.hpp"
#include "server/base/crypto.hpp"
#include "server/events/announcements.hpp"
#include "server/events/documents.hpp"
#include "server/maps/changes.hpp"

namespace vshake {
namespace {

/// A rule for a station that did not record this event is no input to its map.
void keep_exclusions_that_apply(MapInputs& inputs) {
    std::erase_if(inputs.excluded_stations, [&](const auto& exclusion) {
        return std::ranges::count(inputs.observations.stations, exclusion.first, &Station::code) == 0;
    });
}

}  // namespace

std::optional<StoredVersion> Publisher::settle(const std::string& event_id) {
    StoredEvent stored;
    MapInputs inputs;
    store_.snapshot([&] {
        stored = store_.events().find(event_id).value();
        inputs = {stored.event, store_.observations().load(event_id), settings_.map,
                  store_.operations().excluded_from(stored.event), stored.status};
    });
    keep_exclusions_that_apply(inputs);
    // It goes into the version and not into the stored origin, so an agency's magnitude simply replaces it.
    supply_missing_magnitude(inputs);
    const std::string inputs_text = to_text(to_json(inputs));
    const auto latest = store_.versions().latest(event_id);
    std::optional<MapInputs> previous;
    if (latest) {
        const std::string previous_text = store_.versions().inputs_of(event_id, latest->number);
        if (previous_text == inputs_text) {
            store_.events().settle(event_id, stored.revision, MapState::published, "");
            return std::nullopt;
        }
        previous = map_inputs_from_json(Json::parse(previous_text));
    }
    try {
        return publish(stored, std::move(inputs), inputs_text, latest ? latest->number + 1 : 1, previous);
    } catch (const NotMappable& reason) {
        give_up(stored, MapState::unmapped, reason.what());
        return std::nullopt;
    }
}

StoredVersion Publisher::publish(const StoredEvent& stored, MapInputs inputs, const std::string& inputs_text,
                                 int number, const std::optional<MapInputs>& previous) {
    const Stopwatch stopwatch;
    Json changes = describe_changes(previous, inputs);
    const ShakeMap map = build_map(std::move(inputs));
    StoredVersion version{stored.event.id, number, now(), stored.status};
    VersionRecipe recipe{inputs_text};
    std::mutex recipe_mutex;
    Json info;
    folders_.publish(version.event_id, number, [&](const std::filesystem::path& folder) {
        info =
            make_core_products(map, number, version.created, [&](const std::string& name, const std::string& content) {
                write_file(folder / name, content);
                std::string hash = sha256_hex(content);
                const std::lock_guard lock(recipe_mutex);
                recipe.sha256_by_product[name] = std::move(hash);
                if (name == "info.json") {
                    recipe.info = content;
                }
            });
    });
    version.digest =
        to_text({{"summary", info["summary"]}, {"warnings", info["warnings"]}, {"changes", std::move(changes)}});
    // Nobody reads the store between these two steps, so a version that is listed can always be fetched.
    store_.snapshot([&] {
        store_.transaction([&] {
            store_.versions().add(version, recipe);
            store_.events().settle(version.event_id, stored.revision, MapState::published, "");
            add_notice(store_, "map", version.event_id);
            announce(store_, settings_.webhooks, version.event_id);
        });
        index_.add(version);
    });
    spdlog::info("{}: published version {} in {:.0f} ms, highest intensity {}", version.event_id, number,
                 stopwatch.elapsed().count(), to_text(info["summary"]["max_intensity"]));
    return version;
}

void Publisher::give_up(const StoredEvent& stored, MapState state, const std::string& problem) {
    store_.transaction([&] {
        store_.events().settle(stored.event.id, stored.revision, state, problem);
        add_notice(store_, "event", stored.event.id);
        announce(store_, settings_.webhooks, stored.event.id);
    });
    spdlog::log(state == MapState::failed ? spdlog::level::err : spdlog::level::info, "{}: no map: {}", stored.event.id,
                shortened(problem, 500));
}

}  // namespace vshake
