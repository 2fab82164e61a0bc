#include "core/formats/observations_json.hpp"
#include "core/json.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/samples.hpp"

namespace vshake {

TEST_CASE("stations read the same from CSV and from JSON") {
    const Observations from_csv = read_inputs(test::stations_csv).observations;
    REQUIRE(from_csv.stations.size() == 3);
    CHECK(from_csv.stations[1].name == "Focșani");
    CHECK(from_csv.stations[1].location == Location{27.18, 45.7});
    CHECK(from_csv.stations[1].pga_cm_s2 == 210);
    CHECK(from_csv.stations[1].pgv_cm_s == 22);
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
    CHECK(held.stations[0].pga_cm_s2 == 20);
}

}  // namespace vshake
