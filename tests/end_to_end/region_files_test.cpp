#include <algorithm>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "grid/impact/census.hpp"
#include "grid/impact/place_list.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/process.hpp"
#include "tests/support/zipped.hpp"

namespace vshake {
namespace {

const std::string small_region = test::source_path("tests/faults/boundary-column-names/");

struct MadeRegion {
    std::string said;
    std::vector<Place> places;  ///< in Romania
};

MadeRegion region_from(const std::string& census, const std::string& boundaries,
                       std::vector<std::string> options = {}) {
    const test::TemporaryFolder folder;
    options.insert(options.begin(), {"region", "--census", census, "--boundaries", boundaries, "--out", folder / "p"});
    const auto run = test::run_vshake(options);
    MadeRegion made{run.output + run.errors};
    if (run.exit_code == 0) {
        made.places = read_places(read_file(folder / "p"));
        std::erase_if(made.places, [](const Place& place) { return place.country != "RO"; });
    }
    return made;
}

}  // namespace

TEST_CASE("Bucharest counts once, though the census lists it as a county and as a city") {
    const std::string fault = test::source_path("tests/faults/census-bucharest-twice/");
    const MadeRegion made = region_from(fault + "census.xlsx", fault + "uat.geojson");
    CHECK(made.places.size() == 126);
    std::int64_t people = 0;
    for (const auto& place : made.places) {
        people += place.population;
    }
    CHECK(people == 1'120'000);
}

TEST_CASE("a census must add up to its own total, and may list Bucharest's sectors") {
    std::vector<std::string> notes;
    const auto read = [&](const std::string& rows) {
        return read_census(test::as_workbook("xlsx", "name,people\n" + rows), notes);
    };
    const auto units = read("MUNICIPIUL BUCURESTI,30\nBUCURESTI SECTORUL 1,10\nSECTORUL 2,20\nILFOV,5\nBUFTEA,5\n");
    REQUIRE(units.size() == 3);
    CHECK(units[1].population == 20);
    CHECK_CONTAINS(notes.at(0), "no row for Romania");
    CHECK_CONTAINS(test::input_error_of([&] { read("ROMANIA,12\nILFOV,5\nBUFTEA,5\nDIMBOVITA,7\nGAESTI,7\n"); }),
                   "gives Romania 12 people, but the 1 units that were read have 5");
    CHECK_CONTAINS(test::input_error_of([&] { read("ILFOV,5\nBUFTEA,5\nILFOV,5\nBUFTEA,5\n"); }), "a second time");
}

TEST_CASE("the boundaries' columns are found, or else listed for the user to name") {
    const std::string census = small_region + "census.xlsx";
    CHECK(region_from(census, small_region + "uat.geojson").places.at(0).siruta == "100");
    const test::TemporaryFolder folder;
    const std::string odd =
        folder.write("odd.json", replaced(read_file(small_region + "uat.geojson"), "cod_judet", "c"));
    CHECK_CONTAINS(region_from(census, odd).said, "name one with --county-column. The file has: uat, c, siruta");
    CHECK(region_from(census, odd, {"--county-column", "c"}).places.size() == 8);
    CHECK(std::ranges::count(region_from(census, odd, {"--county-column", "siruta"}).said, '\n') == 1);
}

TEST_CASE("a shapefile with no .prj is read if it is Romania in degrees or Stereo 70, and else refused in one line") {
    const auto without_prj = [](const std::string& projection) {
        const test::TemporaryFolder folder;
        test::run({"ogr2ogr", "-t_srs", projection, "-lco", "ENCODING=UTF-8", folder / "uat.shp",
                   small_region + "uat.geojson"});
        std::vector<std::pair<std::string, std::string>> files;
        for (const std::string name : {"uat.shp", "uat.shx", "uat.dbf", "uat.cpg"}) {
            files.emplace_back("limite/" + name, read_file(folder / name));
        }
        return region_from(small_region + "census.xlsx", folder.write("uat.zip", test::zipped(files)));
    };
    for (const auto& [projection, words] :
         {std::pair{"EPSG:4326", "read as degrees"}, {"EPSG:3844", "read as Stereo 70"}}) {
        const MadeRegion made = without_prj(projection);
        CHECK_CONTAINS(made.said, words);
        CHECK(std::ranges::count(made.places.at(0).outline.at(0).at(0), Location{27.16, 45.68}) > 0);
    }
    const MadeRegion in_utm = without_prj("EPSG:32635");
    CHECK_CONTAINS(in_utm.said, "add the .prj file");
    CHECK(std::ranges::count(in_utm.said, '\n') == 1);
}

TEST_CASE("boundaries that fit few of the census's units are refused in a few lines") {
    const MadeRegion made =
        region_from(test::source_path("tests/faults/census-bucharest-twice/census.xlsx"), small_region + "uat.geojson");
    CHECK_CONTAINS(made.said, "only 6 of the 126 units");
    CHECK(std::ranges::count(made.said, '\n') <= 6);
}

}  // namespace vshake
