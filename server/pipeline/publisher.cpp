#include "server/pipeline/publisher.hpp"

#include <spdlog/spdlog.h>

#include "core/files.hpp"
#include "core/json.hpp"
#include "core/text.hpp"
#include "grid/products/core_products.hpp"
#include "server/pipeline/changes.hpp"
#include "server/pipeline/documents.hpp"

namespace vshake {

std::optional<StoredVersion> Publisher::settle(const std::string& event_id) {
    StoredEvent stored;
    MapInputs inputs;
    store_.snapshot([&] {
        stored = store_.events().find(event_id).value();
        inputs = {stored.event, store_.observations().load(event_id), settings_, {}, stored.status};
    });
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
    Json info;
    folders_.publish(version.event_id, number, [&](const std::filesystem::path& folder) {
        info = make_core_products(
            map, number, version.created,
            [&](const std::string& name, const std::string& content) { write_file(folder / name, content); });
    });
    version.digest =
        to_text({{"summary", info["summary"]}, {"warnings", info["warnings"]}, {"changes", std::move(changes)}});
    // Nobody reads the store between these two steps, so a version that is listed can always be fetched.
    store_.snapshot([&] {
        store_.transaction([&] {
            store_.versions().add(version, inputs_text);
            store_.events().settle(version.event_id, stored.revision, MapState::published, "");
            add_notice(store_, "map", version.event_id);
        });
        index_.add({version.event_id, number});
    });
    spdlog::info("{}: published version {} in {:.0f} ms, highest intensity {}", version.event_id, number,
                 stopwatch.elapsed().count(), to_text(info["summary"]["max_intensity"]));
    return version;
}

void Publisher::give_up(const StoredEvent& stored, MapState state, const std::string& problem) {
    store_.transaction([&] {
        store_.events().settle(stored.event.id, stored.revision, state, problem);
        add_notice(store_, "event", stored.event.id);
    });
    spdlog::log(state == MapState::failed ? spdlog::level::err : spdlog::level::info, "{}: no map: {}", stored.event.id,
                shortened(problem, 500));
}

}  // namespace vshake
