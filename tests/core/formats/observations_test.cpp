#include "core/base/json.hpp"
#include "core/domain/station_merge.hpp"
#include "core/formats/observations_json.hpp"
#include "tests/core/formats/samples.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/samples.hpp"

namespace vshake {
namespace {

Station station_with(const std::string& comps) {
    return read_inputs("<stationlist><station code='RO.A' netid='RO' lon='26' lat='45'>" + comps +
                       "</station></stationlist>")
        .observations.stations.at(0);
}

std::string comp(const std::string& name, const std::string& pgv, const std::string& pga = "1") {
    return "<comp name='" + name + "'><vel value='" + pgv + "'/><acc value='" + pga + "'/></comp>";
}

}  // namespace

TEST_CASE("stations read the same from CSV and from JSON") {
    const Observations from_csv = read_inputs(test::stations_csv).observations;
    REQUIRE(from_csv.stations.size() == 3);
    CHECK(from_csv.stations[1].name == "Focșani");
    CHECK(from_csv.stations[1].location == Location{27.18, 45.7});
    CHECK(from_csv.stations[1].motion[Quantity::pga] == 210);
    CHECK(from_csv.stations[1].motion[Quantity::pgv] == 22);
    CHECK(read_inputs(to_json(from_csv).dump()).observations == from_csv);
    CHECK(read_inputs(to_json(from_csv)["stations"].dump()).observations == from_csv);
}

TEST_CASE("a bad row is reported with its line, and costs no other row") {
    const Inputs inputs = read_inputs(
        "station,lon,lat,pga_cm_s2,pgv_cm_s\n"
        "A,26,45,10,1\n"
        "\n"
        "ZERO,26,45,0,1\n"
        "MINUS,26,45,10,-100\n"
        "NAN,26,45,nan,1\n"
        "NORTH,26,95,10,1\n"
        "EMPTY,26,45,,\n"
        "A,26,45,11,1\n"
        "LONG,26,45,10,5,1,5\n"
        "\"B, \"\"the second\"\"\",26,45,,2\n");
    REQUIRE(inputs.observations.stations.size() == 2);
    CHECK(inputs.observations.stations[1].code == "B, \"the second\"");
    const std::vector<std::string> expected{"row 4 (ZERO): pga_cm_s2: is 0",        "row 5 (MINUS): pgv_cm_s: is -100",
                                            "row 6 (NAN): pga_cm_s2: is \"nan\"",   "row 7 (NORTH): lat: is 95",
                                            "row 8 (EMPTY): pga_cm_s2: is missing", "row 9 (A): station: repeats row 2",
                                            "row 10 (LONG): row: has 7 cells"};
    REQUIRE(inputs.refused.size() == expected.size());
    for (std::size_t i = 0; i < expected.size(); ++i) {
        CHECK_CONTAINS(describe(inputs.refused[i]), expected[i]);
    }
}

TEST_CASE("a file in a code page is read with a warning, since its code page can only be assumed") {
    const Inputs inputs = read_inputs("place,lon,lat,intensity\nBac\xE3u,26.9,46.57,6\n");
    CHECK(inputs.observations.reports.at(0).place == "Bacău");
    CHECK_CONTAINS(inputs.warnings.at(0), "Windows-1250");
    CHECK(read_inputs("place,lon,lat,intensity\nBacău,26.9,46.57,6\n").warnings.empty());
}

TEST_CASE("a later record replaces an earlier one, and reports from one place in one batch are all kept") {
    const Observations batch =
        read_inputs("place,lon,lat,intensity\nIași,27.6,47.15,6\nIași,27.6,47.15,7\n").observations;
    Observations held;
    add_or_replace(held, batch);
    add_or_replace(held, batch);
    CHECK(held == batch);
    add_or_replace(held, {{test::station_at("A", {26, 45}, 10, 1)}, {}});
    add_or_replace(held, {{test::station_at("A", {26, 45}, 20, 2)}, {}});
    REQUIRE(held.stations.size() == 1);
    CHECK(held.stations[0].motion[Quantity::pga] == 20);
}

TEST_CASE("one station and one report read the same from every observation format") {
    for (const auto& text : {test::dat_xml, test::stationlist_json, test::points_geojson, test::openquake_csv,
                             test::spreadsheet_csv, test::csv_with_units_row}) {
        CAPTURE(text);
        const Inputs inputs = read_inputs(text);
        CHECK(inputs.refused.empty());
        CHECK(inputs.warnings.empty());
        REQUIRE(inputs.observations.size() == 2);
        const Station& station = inputs.observations.stations.at(0);
        CHECK(station.code == "RO.FOC");
        CHECK(station.location == Location{27.18, 45.7});
        CHECK_NEAR(station.motion[Quantity::pga].value(), 196.133, 1e-9);
        CHECK_NEAR(station.motion[Quantity::pgv].value(), 22, 1e-9);
        const Report& report = inputs.observations.reports.at(0);
        CHECK(report.place == "Iași");
        CHECK(report.location == Location{27.6, 47.15});
        CHECK(report.intensity == 6.5);
    }
}

TEST_CASE("Windows-1250 keeps its Romanian letters, and a time column gives timed peaks") {
    const Station station = read_inputs(
                                "Sta\xFEie;Nume;lon;lat;pga_g;Time\nA;Foc\xBA"
                                "ani;27,1;45,7;0,1;30.05.1990 10:40:06,5\n")
                                .observations.stations.at(0);
    CHECK(station.name == "Focşani");
    CHECK(format_time(station.time.value()) == "1990-05-30T10:40:06.500Z");
}

TEST_CASE("a stray byte or a tab in a name costs neither the row nor the other letters") {
    CHECK(read_inputs("place,lon,lat,intensity\nBârlad\tși \xEB,27,46,6\n").observations.reports.at(0).place ==
          "Bârlad și \uFFFD");
}

TEST_CASE("a unit is never guessed") {
    for (const std::string heading : {"PGA", "pga_value", "PGA (µg)", "PGA (cm/s)", "PGV (g)", "SA(1.0)"}) {
        CHECK_CONTAINS(test::input_error_of([&] { read_inputs("station,lon,lat," + heading + "\nA,26,45,1\n"); }),
                       heading + ": has no known unit, and none is guessed; state it in the name");
    }
    CHECK_CONTAINS(test::input_error_of([] { read_inputs("station,lon,lat,%g\nA,26,45,1\n"); }), "\"PGA (%g)\"");
    CHECK_CONTAINS(describe(read_inputs(R"({"station": "A", "lon": 26, "lat": 45, "pga": 1})").refused.at(0)),
                   "(A): pga: has no known unit");
    CHECK_CONTAINS(read_inputs("station,lon,lat,pga_g,velocity\nA,26,45,1,2\n").warnings.at(0), "\"velocity\"");
}

TEST_CASE("a number that may hold a thousands separator is read only where the file settles it") {
    const auto pga_of = [](const std::string& coordinates, const std::string& pga) {
        const Inputs inputs = read_inputs("station;lon;lat;pga_cm_s2\nA;" + coordinates + ';' + pga);
        return inputs.refused.empty() ? inputs.observations.stations.at(0).motion[Quantity::pga] : std::nullopt;
    };
    CHECK(pga_of("26,1;45,1", "1,234") == 1.234);
    CHECK(pga_of("26,1;45,1", "1.234,5") == 1234.5);
    CHECK(pga_of("26.1;45.1", "1 234.5") == 1234.5);
    CHECK(pga_of("26,1;45,1", "1.234") == std::nullopt);
    CHECK(pga_of("26.1;45.1", "1,234") == std::nullopt);
}

TEST_CASE("impossible values and dead channels are screened, and kept as received") {
    const Station station = station_with(comp("HNE", "-100") + comp("HNN", "5", "0") + comp("HHE", "9999") +
                                         comp("HHN", "4", "0.01") + comp("HLE", "2") + comp("HNZ", "7"));
    CHECK(station.code == "RO.A");
    CHECK(station.motion[Quantity::pgv] == 2);
    CHECK(station.channels.at(0).amplitudes.at(0) == Amplitude{"pgv_cm_s", -100, "zero or negative"});
    CHECK(station.channels.at(1).amplitudes.at(0) == Amplitude{"pgv_cm_s", 5, "dead channel"});
    CHECK(station.channels.at(2).amplitudes.at(0).flag == "impossibly large");
    CHECK(station.channels.at(3).amplitudes.at(0).flag == "dead channel");
    CHECK_CONTAINS(station_with(comp("HNZ", "7")).fault, "no horizontal channel");
    CHECK_CONTAINS(station_with("<comp name='HNE'><acc value='3' flag='G'/></comp>").fault, "flagged G");
    CHECK_CONTAINS(station_with("<comp name='HNE'><acc value='3' units='ft'/></comp>").fault, "unknown unit \"ft\"");
}

TEST_CASE("logarithmic units, spectral periods and numbered channels are understood") {
    const Station station = station_with(
        "<comp name='HNE'><acc value='-3' units='ln(g)'/><psa0p3 value='1'/><psa10 value='2'/><psa20 "
        "value='3'/></comp>");
    CHECK_NEAR(station.motion[Quantity::pga].value(), 4.979 * 9.80665, 0.005);
    CHECK_NEAR(station.motion[Quantity::psa03].value(), 9.80665, 1e-9);
    CHECK_NEAR(station.motion[Quantity::psa10].value(), 19.6133, 1e-9);
    CHECK(station.channels.at(0).amplitudes.at(3).name == "psa(2)_cm_s2");
    CHECK(station_with(comp("HN2", "1") + comp("HN3", "2") + comp("HNZ", "3")).motion[Quantity::pgv] == 2);
    CHECK(station_with(comp("HN1", "1") + comp("HN2", "2")).motion[Quantity::pgv] == 2);
    CHECK(station_with(comp("HN1", "1") + comp("HN2", "2") + comp("HN3", "3")).motion[Quantity::pgv] == std::nullopt);
    CHECK(station_with("<comp name='HN3' orientation='h'><vel value='3'/></comp>").motion[Quantity::pgv] == 3);
    CHECK(
        station_with(comp("HNE", "2") + "</station><station code='A' netid='RO' lon='26' lat='45'>" + comp("HHE", "1"))
            .motion[Quantity::pgv] == 2);
}

TEST_CASE("records of one station from several sources give the largest good values") {
    const auto stations = merge_sources(read_inputs("station,source,lon,lat,pga_cm_s2,pgv_cm_s,fault\n"
                                                    "mlr,sheet,25.945,45.49,10,3\n"
                                                    "RO.MLR,RRSM,25.946,45.49,20,1\n"
                                                    "EU.MLR,ESM,25.945,45.49,90,9,clipped\n"
                                                    "XX.MLR,other,27,45.49,50,5\n")
                                            .observations.stations);
    REQUIRE(stations.size() == 2);
    Station expected = test::station_at("RO.MLR", {25.946, 45.49}, 20, 3);
    expected.source = "ESM + RRSM + sheet";
    CHECK(stations[0] == expected);
}

}  // namespace vshake
