#include "core/base/files.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {

TEST_CASE("a map that has lost most of its stations says so, and why") {
    const test::TemporaryFolder folder;
    const auto fault = test::source_path("tests/faults/flagged-silently");
    const auto made = test::run_vshake({"map", fault / "event.json", fault / "flag_dat.xml", "--out", folder / "out",
                                        "--config", folder.write("vshake.toml", test::coarse_grid_toml)});
    CHECK_CONTAINS(made.output + made.errors, "flagged");
    CHECK_CONTAINS(read_file(folder / "out/info.json", 1 << 20), "most_stations_rejected");
}

TEST_CASE("buildings are named by their address, and their other columns reach the inspection list") {
    const test::TestServer server;
    const auto list = read_file(test::source_path("tests/faults/facilities-by-address/buildings.csv"), 1 << 20);
    CHECK(server.call("PUT", "/facilities", list).status == 200);
    server.post("/events?wait=true", test::event_json);
    const std::string table = server.call("GET", "/events/quake/maps/latest/inspections.csv").body;
    for (const auto* text : {"EXEMPLULUI 7, Bucuresti", "Risk Category", "RS1"}) {
        CHECK_CONTAINS(table, text);
    }
}

}  // namespace vshake
