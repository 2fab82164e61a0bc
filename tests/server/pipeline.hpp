#pragma once

#include <chrono>
#include <cstdint>
#include <string>

#include "config/settings.hpp"
#include "core/base/json.hpp"
#include "server/base/health.hpp"
#include "server/events/documents.hpp"
#include "server/events/intake.hpp"
#include "server/events/operations.hpp"
#include "server/maps/product_shelf.hpp"
#include "server/maps/publisher.hpp"
#include "tests/support/postgres_server.hpp"
#include "tests/support/samples.hpp"

namespace vshake::test {

inline Settings coarse_settings(const std::string& more_toml = "") {
    return parse_settings("[grid]\nstep_arcsec = 900\ncolumns = 41\nrows = 27\n" + more_toml);
}

inline Region region_of_one_town(std::int64_t population) {
    return {.places = {{.name = "Focșani",
                        .country = "RO",
                        .county = "Vrancea",
                        .location = {27.18, 45.7},
                        .population = population}},
            .base_map_geojson = R"({"features": []})",
            .cap_sender = "alerts@example.org"};
}

/// The server's parts from intake to the shelf, on a real database, with no threads and a clock that the test moves.
/// Making another on the same folder is a restart.
struct Pipeline {
    explicit Pipeline(const TemporaryFolder& folder, Settings given_settings = coarse_settings(),
                      Region given_region = region_of_one_town(70'000))
        : settings(in_folder(std::move(given_settings), folder)), region(std::move(given_region)) {}

    /// Hands one origin in as that feed's listing.
    Receipt offer(const std::string& feed, const Event& origin, const OriginNote& note = {}) {
        Inputs inputs;
        inputs.events = {origin};
        inputs.origin_notes = {note};
        return intake.submit_solutions(inputs, {Inlet::Kind::feed, feed}).at(0);
    }

    /// Publishes the map that the event is owed, and returns the version's document.
    Json publish(const std::string& event_id = "quake") { return version_document(publisher.settle(event_id).value()); }

    Operations operations() { return {store, versions, settings, "test"}; }

    static Settings in_folder(Settings given, const TemporaryFolder& folder) {
        given.server.data_dir = folder.path();
        given.store_url = store_url_for(folder);
        return given;
    }

    UtcTime time = vrancea_event().time + std::chrono::minutes(1);
    Settings settings;
    Region region;
    Metrics metrics;
    Health health;
    Store store{settings.server.data_dir, settings.store_url, nullptr, [this] { return time; }};
    MapFolders folders{settings.server.data_dir};
    VersionIndex versions{store.versions().latest_of_each_event(), store.events().all_aliases()};
    ProductShelf shelf{store, folders, settings, region, metrics};
    Publisher publisher{store, folders, versions, settings, region};
    Intake intake{store, versions, settings};
};

}  // namespace vshake::test
