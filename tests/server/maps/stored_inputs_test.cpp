#include <fmt/format.h>

#include <chrono>
#include <filesystem>
#include <functional>
#include <random>
#include <string>
#include <vector>

#include "core/base/files.hpp"
#include "server/base/gzip.hpp"
#include "server/maps/input_formats.hpp"
#include "server/maps/rebuild.hpp"
#include "server/store/database.hpp"
#include "tests/server/pipeline.hpp"
#include "tests/support/checks.hpp"

namespace vshake {
namespace {

void edit_first_inputs(test::Pipeline& server, const std::function<void(Json&)>& edit) {
    Json inputs = Json::parse(server.store.versions().inputs_of("quake", 1));
    edit(inputs);
    Database(database_path(server.settings.server.data_dir))
        .execute("UPDATE versions SET inputs = ? WHERE number = 1", Blob{gzip(to_text(inputs))});
}

/// A synthetic raster of one Vs30 over the whole grid.
Settings settings_on_ground(const test::TemporaryFolder& folder, int vs30_m_s) {
    const auto file = folder.write(
        "vs30.asc",
        fmt::format("ncols 2\nnrows 2\nxllcorner 19\nyllcorner 39\ncellsize 7\n{0} {0}\n{0} {0}\n", vs30_m_s));
    return test::coarse_settings(fmt::format("[site]\nraster = '{}'", file));
}

void publish_first_map(test::Pipeline&& server) {
    server.intake.submit_origin(test::vrancea_event());
    server.publish();
}

}  // namespace

TEST_CASE("inputs that this release cannot read do not cost the event its next map") {
    const std::vector<std::function<void(Json&)>> damages{
        [](Json& inputs) { inputs["settings"]["reports"]["renamed_since"] = 1; },
        [](Json& inputs) { inputs["format"] = 999; },
        [](Json& inputs) { inputs["observations"] = 5; },
    };
    for (const auto& damage : damages) {
        const test::TemporaryFolder folder;
        publish_first_map(test::Pipeline(folder));
        test::Pipeline server(folder);
        edit_first_inputs(server, damage);
        server.intake.submit_observations("quake", {{test::station_at("A", {26, 45}, 100, 10)}, {}});
        const Json second = server.publish();
        CHECK(second["version"] == 2);
        CHECK_FALSE(second["changes"].empty());
        CHECK_THROWS_AS(stored_inputs(server.store, {"quake", 1}), ProductGone);
    }
}

TEST_CASE("the settings of a map are those of the current format, or else a step is owed in input_formats.cpp") {
    // Every setting that release 28a6bb7 lacked must be given by an upgrade step, and not left to its default.
    const Json released = Json::parse(read_file(test::source_path("tests/server/maps/format_1_settings.json")));
    const Json upgraded = upgraded_inputs({{"settings", released}}).at("settings").flatten();
    const Json current = to_json(MapSettings()).flatten();
    for (const auto& [one, other] : {std::pair{&upgraded, &current}, {&current, &upgraded}}) {
        for (const auto& setting : one->items()) {
            CHECK_MESSAGE(other->contains(setting.key()), setting.key());
        }
    }
}

TEST_CASE("versions share their many reports, name each change among them, and are rebuilt exactly") {
    const test::TemporaryFolder folder;
    test::Pipeline server(folder, test::coarse_settings("[reports]\nmax_pools = 50"));
    const auto stored_bytes = [&] {
        return Database(database_path(folder.path()))
            .integer("SELECT (SELECT sum(length(inputs)) FROM versions) + (SELECT sum(length(content)) FROM assets)");
    };
    std::mt19937 random(4);
    Observations held;
    for (int i = 0; i < 8000; ++i) {
        const Location place{test::uniform(random, 25, 28), test::uniform(random, 44, 47)};
        held.reports.insert(held.reports.end(), 1 + i % 2, test::report_at(std::to_string(i), place, 7));
    }
    server.intake.submit_origin(test::vrancea_event());
    server.intake.submit_observations("quake", {{}, {held.reports.begin(), held.reports.begin() + 900}});
    server.publish();
    server.intake.submit_observations("quake", held);
    CHECK(server.publish()["changes"] == Json{"11100 reports added"});
    const auto bytes_of_all = stored_bytes();

    server.intake.submit_observations("quake", {{}, {test::report_at("One more", {26, 45}, 7)}});
    CHECK(server.publish()["changes"] == Json{"1 report added"});
    CHECK(stored_bytes() - bytes_of_all < bytes_of_all / 4);

    held.reports[6000].intensity = 6;
    server.intake.submit_observations("quake", {{}, {held.reports[6000]}});
    server.intake.withdraw_observations("quake", {{}, {held.reports[0], held.reports[9000]}});
    CHECK(server.publish()["changes"] == Json{"1 report revised", "2 reports removed"});
    CHECK(stored_inputs(server.store, {"quake", 4}).observations ==
          server.store.observations().records_of("quake").parsed());
    for (const auto& product : rebuild_version(server.store, {"quake", 3})) {
        CHECK_MESSAGE(product.second.is_identical, product.first);
    }
}

TEST_CASE("a version keeps its region, and a refresh applies the new one") {
    const test::TemporaryFolder folder;
    publish_first_map(test::Pipeline(folder));
    test::Pipeline server(folder, test::coarse_settings(), test::region_of_one_town(123));
    CHECK_CONTAINS(server.shelf.read({"quake", 1}, "places.csv"), "70000");
    server.operations().refresh("quake");
    CHECK(server.publish()["changes"] == Json::array({"region changed"}));
    CHECK_CONTAINS(server.shelf.read({"quake", 2}, "places.csv"), ",123,");
    CHECK_CONTAINS(server.shelf.read({"quake", 1}, "impact.json"), "70000");
    server.operations().refresh("quake");
    CHECK_FALSE(server.publisher.settle("quake").has_value());
}

TEST_CASE("a version keeps its site raster after the file is replaced, and the next version says so") {
    const test::TemporaryFolder folder;
    std::string spectra;
    {
        publish_first_map(test::Pipeline(folder, settings_on_ground(folder, 200)));
        spectra = test::Pipeline(folder, settings_on_ground(folder, 200)).shelf.read({"quake", 1}, "psa10.tif");
        std::filesystem::remove_all(folder / "derived");
    }
    test::Pipeline server(folder, settings_on_ground(folder, 800));
    CHECK(server.shelf.read({"quake", 1}, "psa10.tif") == spectra);
    CHECK(rebuild_version(server.store, {"quake", 1}).at("pgv.tif").is_identical);
    server.operations().refresh("quake");
    CHECK(server.publish()["changes"] == Json::array({"site raster changed"}));
}

TEST_CASE("versions share one stored copy of their calibration and their region") {
    const test::TemporaryFolder folder;
    publish_first_map(test::Pipeline(folder));
    test::Pipeline server(folder);
    server.intake.submit_origin(Event{"small", server.time, {{26.6, 45.7}, 110}, 4.5, "Mw"});
    server.publish("small");
    CHECK(Database(database_path(folder.path())).integer("SELECT count(*) FROM assets") == 2);
    CHECK(rebuild_version(server.store, {"small", 1}).at("intensity.tif").is_identical);
}

TEST_CASE("a version says that a station has moved to an aftershock") {
    const test::TemporaryFolder folder;
    test::Pipeline server(folder);
    Event quake = test::vrancea_event();
    server.intake.submit_origin(quake);
    Station peak = test::station_at("A", {26, 45}, 100, 10);
    peak.time = quake.time + std::chrono::seconds(140);
    server.intake.submit_timed_peaks({peak});
    server.publish();
    quake.id = "after";
    quake.time += std::chrono::seconds(100);
    server.intake.submit_origin(quake);
    const Json second = server.publish();
    CHECK(second["changes"] == Json::array({"1 station removed"}));
    CHECK(second["change_details"][0]["code"] == "stations_removed");
    CHECK(second["change_details"][0]["message_ro"] == "stații eliminate: 1");
}

}  // namespace vshake
