#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/geotiff_file.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {

TEST_CASE("vshake map writes the same map as the server, from files in any order or from a folder") {
    const test::TemporaryFolder folder;
    const auto config = folder.write("vshake.toml", test::coarse_grid_toml);
    const auto event = folder.write("in/a.txt", test::event_json);
    const auto stations = folder.write("in/b.txt", std::string(test::stations_csv) + "BAD,x,26,45,0,1\n");
    const auto made = test::run_vshake({"map", stations, event, "--out", folder / "out", "--config", config});
    CHECK(made.exit_code == 0);
    CHECK_CONTAINS(made.output, "Stations: 3 used");
    CHECK_CONTAINS(made.errors, "b.txt: refused row 5 (BAD): pga_cm_s2: is 0");

    const test::TestServer server;
    server.post("/events", test::event_json);
    server.post("/events/quake/observations?wait=true", test::stations_csv);
    CHECK(Json::parse(read_file(folder / "out/zones.geojson"))["features"] ==
          server.get("/events/quake/maps/latest/zones.geojson").json()["features"]);

    CHECK(test::run_vshake({"map", folder / "in", "--out", folder / "few", "--config", config, "--products", "pga.tif"})
              .exit_code == 0);
    CHECK(test::GeoTiffFile(read_file(folder / "few/pga.tif")).at(1, {26.1, 44.4}) ==
          test::GeoTiffFile(read_file(folder / "out/pga.tif")).at(1, {26.1, 44.4}));
    CHECK_FALSE(std::filesystem::exists(folder / "few/pgv.tif"));
}

TEST_CASE("each kind of failure has its own exit code and names its cause") {
    const test::TemporaryFolder folder;
    const auto event = folder.write("event.json", test::event_json);
    const auto check = [&](std::vector<std::string> arguments, int exit_code, const std::string& cause) {
        arguments.insert(arguments.begin(), {"map", "--out", folder / "out"});
        const auto finished = test::run_vshake(arguments);
        CHECK(finished.exit_code == exit_code);
        CHECK_CONTAINS(finished.errors, cause);
        CHECK_FALSE(std::filesystem::exists(folder / "out/intensity.tif"));
    };
    const auto changed = [&](std::string_view from, std::string_view to) {
        return folder.write("changed.json", replaced(std::string(test::event_json), from, to));
    };
    check({}, 2, "INPUT");
    check({event, "--products", "mmi.tif"}, 2, "\"mmi.tif\" is not a product");
    check({event, "--config", folder.write("bad.toml", "[grid]\nrow = 1")}, 2, "bad.toml: grid.row: is not a setting");
    check({folder / "absent.json"}, 3, "absent.json: cannot be read");
    check({changed("110", "0")}, 3, "changed.json: depth_km: is 0");
    check({folder.write("stations.csv", test::stations_csv)}, 3, "0 events");
    check({event, folder.write("zero.csv", "station,lon,lat,pga_cm_s2\nA,26,45,0\n")}, 3, "row 2 (A): pga_cm_s2");
    check({event, "--strict", folder.write("some.csv", std::string(test::stations_csv) + "B,b,26,95,1,1\n")}, 3,
          "lat: is 95");
    check({changed("45.7", "36.2")}, 4, "outside");
    CHECK(test::run_vshake({"map", event, "--out", event + "/out"}).exit_code == 1);
    CHECK(test::run_vshake({"serve", "--listen", "8080", "--data-dir", folder / "data"}).exit_code == 2);
    CHECK_CONTAINS(test::run_vshake({"map", "--help"}).output, "Example:");
}

TEST_CASE("a second server is refused the same folder and the same port") {
    const test::TestServer server;
    const auto same_folder = test::run_vshake({"serve", "--listen", "127.0.0.1:0", "--data-dir", server.data_dir()});
    CHECK(same_folder.exit_code == 1);
    CHECK_CONTAINS(same_folder.errors, "another vshake is already using");
    const auto same_port =
        test::run_vshake({"serve", "--listen", server.url().substr(7), "--data-dir", server.folder() / "other"});
    CHECK(same_port.exit_code == 1);
    CHECK_CONTAINS(same_port.errors, "Address already in use");
}

}  // namespace vshake
