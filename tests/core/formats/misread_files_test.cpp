// Files of tests/faults, each with the result that its author meant.

#include <algorithm>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "core/formats/event_files.hpp"
#include "core/formats/inputs.hpp"
#include "tests/support/checks.hpp"

namespace vshake {
namespace {

Inputs read_fault(const std::string& name) {
    return read_inputs(read_file(test::source_path("tests/faults/" + name), max_input_bytes));
}

LoadedEvent load_fault(const std::string& name) {
    return load_event_files({test::source_path("tests/faults/" + name)});
}

}  // namespace

TEST_CASE("a measured Mw goes before a preferred one that was converted") {
    CHECK(read_fault("converted-mw/event.xml").events.at(0).magnitude == 7.3);
}

TEST_CASE("a backup beside a corrected file is skipped, and named") {
    const LoadedEvent loaded = load_fault("backup-file-wins/ev");
    CHECK_FALSE(loaded.observations.stations.at(0).fault.empty());
    CHECK_CONTAINS(joined(loaded.notes, "\n"), "ro_dat.xml.bak: is skipped");
    for (const auto* name :
         {"a_dat.xml.test", "a_dat.xml.orig", "a_dat.xml~", "a_dat.xml.2024", "a_dat_old.xml", "stations - Copy.csv"}) {
        CHECK_MESSAGE(is_set_aside(name), std::string(name));
    }
    for (const auto* name :
         {"a_dat.xml", "Moldova.csv", "RO.MLR.HNE.mseed", "event.xml", "gold.json", "test_dat.xml"}) {
        CHECK_MESSAGE(!is_set_aside(name), std::string(name));
    }
}

TEST_CASE("a folder that holds its event twice is one event") {
    CHECK(load_fault("same-event-twice/ev").event.id == "ro2026abc");
}

TEST_CASE("OpenQuake's macroseismic rows are reports of their intensity, not instruments") {
    const Observations read = read_fault("openquake-macroseismic/stations.csv").observations;
    CHECK(read.stations.size() == 1);
    REQUIRE(read.reports.size() == 3);
    CHECK(read.reports[0].intensity == 7);
    CHECK(read.reports[2].intensity == 5);
}

TEST_CASE("felt reports are read from DYFI, EMSC and ShakeMap's survey files") {
    const auto reports = [](const std::string& name) {
        return read_fault("felt-report-formats/" + name).observations.reports;
    };
    const Report cell = reports("dyfi.geojson").at(0);
    CHECK(cell.intensity == 6.1);
    CHECK(cell.responses == 31);
    CHECK_NEAR(cell.location.lon, 26.06, 1e-6);
    CHECK_NEAR(cell.location.lat, 44.445, 1e-6);
    CHECK(reports("emsc.csv").at(1).intensity == 7.1);
    CHECK(reports("survey_dat.xml").at(0).intensity == 7);
    CHECK(reports("sheet.csv").at(0).fault.empty());
    CHECK_FALSE(reports("sheet.csv").at(1).fault.empty());
}

TEST_CASE("ShakeMap's sheet of peaks, with its two rows of headings, is read in %g") {
    const Observations read = read_inputs(
                                  "REFERENCE,A survey,,,,,,\n"
                                  "STATION,LAT,LON,NETID,H1,,H2,\n"
                                  ",,,,PGA,PGV,PGA,PGV\n"
                                  "FOC,45.7,27.18,RO,10,12,20,9\n")
                                  .observations;
    CHECK_NEAR(read.stations.at(0).motion[Quantity::pga].value(), 196.133, 0.01);
    CHECK(read.stations.at(0).motion[Quantity::pgv] == 12);
}

TEST_CASE("a flag that a spreadsheet wrote as 0.0 is no flag, and a village of a misspelt type is no instrument") {
    CHECK(read_inputs("place,lon,lat,intensity,flag\nA,27,45.5,7,0.0\n").observations.reports.at(0).fault.empty());
    const std::string table = read_file(test::source_path("tests/faults/openquake-macroseismic/stations.csv"));
    const Inputs read = read_inputs(replaced(table, "macroseismic", "macroseismc"));
    CHECK(read.observations.size() == 1);
    CHECK(read.refused.at(0).field == "STATION_TYPE");
}

TEST_CASE("in a file with both decimal marks, only its own column can show that 1.200 is not 1200") {
    const std::string table = "station;lon;lat;pga_cm_s2;pgv_cm_s\nA;26,1;44,4;150,5;6.5\n";
    const Inputs doubtful = read_inputs(table + "B;27,1;45,7;1.200;60\n");
    REQUIRE(doubtful.refused.size() == 1);
    CHECK_CONTAINS(doubtful.refused[0].reason, "may mean 1.200 or 1200");
    CHECK(read_inputs(table + "B;27,1;45,7;20;1.200\n").observations.stations.at(1).motion[Quantity::pgv] == 1.2);
}

}  // namespace vshake
