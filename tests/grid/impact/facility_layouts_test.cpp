#include "core/base/files.hpp"
#include "grid/impact/facilities.hpp"
#include "tests/support/checks.hpp"

namespace vshake {
namespace {

FacilityList read_layout(const std::string& name) {
    return read_facilities(read_file(test::source_path("tests/faults/facility-layouts/" + name)));
}

void check_first_at(const FacilityList& list, Location expected, double tolerance_deg) {
    REQUIRE(list.facilities.size() == 1);
    CHECK_NEAR(list.facilities[0].location.lon, expected.lon, tolerance_deg);
    CHECK_NEAR(list.facilities[0].location.lat, expected.lat, tolerance_deg);
}

}  // namespace

TEST_CASE("a facility's position may be in degrees, minutes and seconds, in two cells or in one") {
    const Location dam{26.2528, 45.4931};
    check_first_at(read_layout("dms.csv"), dam, 1e-4);
    for (const std::string cells : {"45º 29’ 35’’|26º 15’ 10’’", "N 45 29,583|E 26 15,167", "45:29:35|26:15:10",
                                    "45.4931° N|26.2528°E", "45°29′35,0″|26°15′10,0″"}) {
        INFO(cells);
        check_first_at(read_facilities("name|Latitudine (N)|Longitudine (E)\nA|" + cells), dam, 1e-4);
    }
    for (const std::string cell : {"45.4931, 26.2528", "45.4931,26.2528", "45,4931 26,2528", "45,4931; 26,2528",
                                   "45°29'35\"N 26°15'10\"E", "N 45 29 35 E 26 15 10"}) {
        INFO(cell);
        check_first_at(read_facilities("name|Coordonate GPS\nA|" + cell), dam, 1e-4);
    }
    check_first_at(read_facilities("name,lat,lon\nA,0°30'S,-1°30'"), {-1.5, -0.5}, 0);
    check_first_at(read_facilities("X,Y,name\n26.2528,45.4931,A"), dam, 0);
}

TEST_CASE("an angle that is in doubt costs its row, and is quoted as it was written") {
    for (const std::string cell : {"45°61'", "45.5°29'", "26°15'E", "-45°29'N", "45°29'35\"12", "45.29.35"}) {
        const FacilityList list = read_facilities("name|lat|lon\nA|" + cell + "|26");
        CHECK(list.facilities.empty());
        CHECK_CONTAINS(describe(list.refused.at(0)), "lat: is \"" + cell);
    }
}

TEST_CASE("in Stereo 70 X is the northing, unless the headings say otherwise") {
    const Location dam{26.249, 45.494};
    check_first_at(read_layout("stereo70.csv"), dam, 5e-4);
    CHECK_CONTAINS(read_layout("stereo70.csv").warnings.at(0), "X as the northing");
    check_first_at(read_facilities("name;X (Est);Y (Nord)\nA;597.700,2;444.600,5"), dam, 5e-4);
    check_first_at(read_facilities("name,easting,northing\nA,597700,444600"), dam, 5e-4);
    check_first_at(read_facilities("name,X,Y,lon,lat\nA,1,2,26.249,45.494"), dam, 0);
    // Constanța's easting is no northing of Romania.
    CHECK_CONTAINS(test::input_error_of([] { read_facilities("name,X,Y\nA,597700,444600\nB,791000,303000"); }),
                   "looks like the easting");
    CHECK_CONTAINS(describe(read_facilities("name,X,Y\nIn UTM,5038000,441000").refused.at(0)), "outside Romania");
}

TEST_CASE("a list may have two rows of headings") {
    const FacilityList list = read_layout("merged-header.xlsx");
    REQUIRE(list.facilities.size() == 2);
    CHECK(list.refused.empty());
    CHECK(list.facilities[1].name == "Adăpost B");
    CHECK(list.facilities[1].type == "public");
    CHECK(list.facilities[1].location == Location{26.82, 45.15});
    check_first_at(read_facilities("Denumire;Poziția\n;Lat;Lon\nA;45;26"), {26, 45}, 0);
    CHECK(read_facilities("Lista,tip\nname,lat,lon\nA,45,26").facilities.at(0).name == "A");
}

TEST_CASE("a facility is named by a column like 'Denumire unitate' before its address, but never by a person's name") {
    CHECK(read_layout("name-column.csv").facilities.at(0).name == "Spitalul A");
    CHECK(read_facilities("Nume proprietar,Adresa,lat,lon\nPop,Str. Unu,45,26").facilities.at(0).name == "Str. Unu");
}

TEST_CASE("a list with headings but no coordinates is told so") {
    for (const std::string list : {"Denumire;Județ\nA;Buzău", "Denumire;Tip;Latitudine\nA;pod;45"}) {
        const std::string error = test::input_error_of([&] { read_facilities(list); });
        CHECK_CONTAINS(error, "add lon and lat");
        CHECK_CONTAINS(error, "It has: Denumire, ");
    }
}

}  // namespace vshake
