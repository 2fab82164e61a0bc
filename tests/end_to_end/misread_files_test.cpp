#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/synthetic_records.hpp"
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

TEST_CASE("the reply to a list of facilities names those that are off the map, swapped or far from their county") {
    const test::TestServer server;
    const auto warnings_on = [&](const std::string& list) {
        return server.call("PUT", "/facilities", list).json().at("warnings").dump();
    };
    const std::string said =
        warnings_on(read_file(test::source_path("tests/faults/facility-position-unchecked/shelters.csv")));
    CHECK_CONTAINS(said, "off the map for 1 of 3 facilities (Adăpost B at");
    CHECK_CONTAINS(said, "look swapped for 1 of 3 facilities (Adăpost C at");
    CHECK_CONTAINS(warnings_on("name,județ,X,Y\nRight,Buzău,444600,597700\nExchanged,Buzău,597700,444600\n"),
                   "far from the county in its row for 1 of 2 facilities (Exchanged at");
}

TEST_CASE("the reply to posted records doubts a sensitivity that its stages contradict") {
    const test::TestServer server;
    server.post("/events", test::event_json);
    const test::TemporaryFolder folder;
    const std::string xml = replaced(test::synthetic_station_xml("ONE", {27.5, 45.7}), "</Response>",
                                     "<Stage><StageGain><Value>40000</Value></StageGain></Stage></Response>");
    const auto reply =
        test::run({"curl", "-sS", "--noproxy", "*", "-H", "Authorization: Bearer " + std::string(test::test_token),
                   "-F", "file=@" + folder.write("a.xml", xml), "-F",
                   "file=@" + folder.write("a.mseed", test::synthetic_station_miniseed("ONE", 50)),
                   server.url() + "/api/v1/events/quake/records"});
    CHECK_CONTAINS(reply.output, "XX.ONE HNE has StationXML that contradicts itself");
}

TEST_CASE("a map is made from EMSC's archive, and a rejected report is named by its position") {
    const test::TemporaryFolder folder;
    const auto fault = test::source_path("tests/faults/emsc-zip-refused");
    const auto made =
        test::run_vshake({"map", fault / "event.json", fault / "felt.zip",
                          folder.write("nameless.csv", "lon,lat,intensity,fault\n26.5,45.25,5,a joke\n"), "--out",
                          folder / "out", "--config", folder.write("vshake.toml", test::coarse_grid_toml)});
    CHECK_CONTAINS(made.output, "Reports: 12 used, 1 rejected");
    CHECK_CONTAINS(made.output, "report at lon 26.5000, lat 45.2500: ");
}

}  // namespace vshake
