// What the machine around the program may not change.

#include <csignal>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/mock_service.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

/// What `vshake map` says when it fails.
std::string failure_of_map(const test::TemporaryFolder& folder, const std::string& more_settings,
                           const std::vector<std::string>& environment = {}) {
    test::Process process({test::program_path(), "map", folder.write("event.json", test::event_json), "--out",
                           folder / "out", "--products", "map.png", "--config",
                           folder.write("vshake.toml", std::string(test::coarse_grid_toml) + more_settings)},
                          environment);
    CHECK(process.wait() != 0);
    return process.errors();
}

}  // namespace

TEST_CASE("every product has the same bytes when another process makes it, in another time zone and language") {
    test::TestServer server;
    server.post("/events?wait=true", replaced(std::string(test::event_json), "{", R"({"kind": "exercise", )"));
    server.post("/events/quake/observations?wait=true", test::stations_csv);
    const std::string version = "/events/quake/maps/2";
    const std::string folder = version + '/';
    auto names = server.get(version).json().at("products").get<std::vector<std::string>>();
    names.emplace_back("tiles/intensity/6/36/22.png");
    std::map<std::string, std::string> first;
    for (const auto& name : names) {
        const auto reply = server.get(folder + name);
        REQUIRE(reply.status == 200);
        first[name] = reply.body;
    }
    server.stop(SIGTERM);
    REQUIRE(std::filesystem::remove_all(server.data_dir() + "/derived") > 20);

    test::Process other({test::program_path(), "serve", "--listen", "127.0.0.1:0", "--data-dir", server.data_dir(),
                         "--config", server.folder() / "vshake.toml"},
                        {"VSHAKE_TOKEN=" + std::string(test::test_token), "TZ=Pacific/Chatham", "LC_ALL=ro_RO.UTF-8",
                         "LANGUAGE=sr:ja"});
    const std::string url = test::wait_for_url(other) + "/api/v1" + folder;
    std::ranges::reverse(names);
    for (const auto& name : names) {
        INFO(name);
        CHECK((test::http_request("GET", url + name).body == first.at(name)));
    }
}

TEST_CASE("with no font on the machine, a drawing is refused with the package to install") {
    const test::TemporaryFolder folder;
    CHECK_CONTAINS(failure_of_map(folder, "", {"FONTCONFIG_FILE=" + folder.write("fonts.conf", "<fontconfig/>")}),
                   "fonts-dejavu-core");
}

TEST_CASE("a site raster that points to a server is refused, and the server hears nothing") {
    const test::MockService service(test::MockReply{404, ""});
    const std::string tiles =
        "<GDAL_WMS><Service name='TMS'><ServerUrl>URL/${z}/${x}/${y}.tif</ServerUrl></Service><DataWindow>"
        "<UpperLeftX>20</UpperLeftX><UpperLeftY>50</UpperLeftY><LowerRightX>30</LowerRightX>"
        "<LowerRightY>40</LowerRightY><TileLevel>0</TileLevel></DataWindow><Projection>EPSG:4326</Projection>"
        "</GDAL_WMS>";
    const std::string virtual_raster =
        "<VRTDataset rasterXSize='10' rasterYSize='10'><SRS>EPSG:4326</SRS><GeoTransform>20,1,0,50,0,-1</GeoTransform>"
        "<VRTRasterBand dataType='Float32' band='1'><SimpleSource><SourceFilename>URL/vs30.tif</SourceFilename>"
        "</SimpleSource></VRTRasterBand></VRTDataset>";
    const std::string needs_datum_grid =
        replaced(virtual_raster, "EPSG:4326", "+proj=longlat +ellps=bessel +nadgrids=synthetic.tif");
    for (const auto& content :
         {tiles, virtual_raster, replaced(virtual_raster, "URL", "/vsicurl/URL"), needs_datum_grid}) {
        INFO(content);
        const test::TemporaryFolder folder;
        const std::string file = folder.write("vs30.xml", replaced(content, "URL", service.url()));
        const std::vector<std::string> environment{"PROJ_NETWORK=ON", "PROJ_NETWORK_ENDPOINT=" + service.url(),
                                                   "PROJ_USER_WRITABLE_DIRECTORY=" + folder.path().string(),
                                                   "no_proxy=*"};
        CHECK_CONTAINS(failure_of_map(folder, "[site]\nraster = '" + file + "'\n", environment), "site.raster");
        CHECK(service.requests().empty());
    }
}

}  // namespace vshake
