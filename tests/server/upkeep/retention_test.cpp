#include "server/upkeep/retention.hpp"
#include "tests/server/pipeline.hpp"
#include "tests/support/checks.hpp"

namespace vshake {

using namespace std::chrono_literals;

TEST_CASE("a superseded version is pruned only once its successor is old enough") {
    const test::TemporaryFolder folder;
    test::Pipeline server(folder, test::coarse_settings("[storage]\nkeep_superseded_days = 30"));
    server.intake.submit_origin(test::vrancea_event());
    server.publish();
    server.time += 20 * 24h;
    server.intake.submit_observations("quake", {{test::station_at("A", {26, 45}, 100, 10)}, {}});
    server.publish();
    server.time += 30 * 24h - 1s;
    CHECK(apply_retention(server.store, server.shelf, server.settings) == 0);
    server.time += 2s;
    CHECK(apply_retention(server.store, server.shelf, server.settings) == 1);
    CHECK_THROWS_AS(server.shelf.read({"quake", 1}, "info.json"), ProductGone);
    CHECK_NOTHROW(server.shelf.read({"quake", 2}, "info.json"));
}

TEST_CASE("a timed peak waits for its event for intake.hold_hours, and no longer") {
    const test::TemporaryFolder folder;
    test::Pipeline server(folder);
    Station peak = test::station_at("A", {26, 45}, 100, 10);
    peak.time = server.time;
    server.intake.submit_timed_peaks({peak});
    server.time += 48h - 1s;
    apply_retention(server.store, server.shelf, server.settings);
    CHECK(server.store.observations().held_count() == 1);
    server.time += 2s;
    apply_retention(server.store, server.shelf, server.settings);
    CHECK(server.store.observations().held_count() == 0);
}

}  // namespace vshake
