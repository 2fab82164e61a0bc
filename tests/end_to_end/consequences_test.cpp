// The tolls are those of docs/impact.md, which gives their sources.

#include <algorithm>
#include <map>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "grid/impact/building_census.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

test::Finished make_places_with_buildings(const std::string& out) {
    return test::run_vshake({"region", "--census", test::shared_path("data/region/Tabel-1.03_1.3.1-si-1.03.2.xls"),
                             "--boundaries", test::shared_path("data/region/ro_uat_2021.geojson"), "--buildings",
                             test::shared_path("data/buildings/data_Romania_RES_census-buildings_original.xlsx"),
                             "--out", out});
}

void check_holds(const Json& range, int least, int most) {
    CAPTURE(to_text(range));
    CHECK(range.at("low") <= least);
    CHECK(range.at("high") >= most);
    CHECK(range.at("high") <= 50 * range.at("low").get<int>());
}

}  // namespace

TEST_CASE("the ranges hold the tolls of 1977 and 1990 and start at 0 for 2004 and Gorj, with a census and without") {
    REQUIRE_SHARED_DATA();
    const test::TemporaryFolder folder;
    REQUIRE(make_places_with_buildings(folder / "places.geojson").exit_code == 0);
    const auto origin = [&](const char* name, double lon, double lat, double depth_km, double magnitude) {
        return folder.write(name, to_text({{"id", name},
                                           {"time", "2026-01-01T00:00:00Z"},
                                           {"lon", lon},
                                           {"lat", lat},
                                           {"depth_km", depth_km},
                                           {"magnitude", magnitude},
                                           {"magnitude_type", "Mw"}}));
    };
    for (const std::string& region : {std::string(), "[region]\nplaces_file = '" + folder / "places.geojson" + "'\n"}) {
        CAPTURE(region);
        const std::string config = folder.write("vshake.toml", std::string(test::two_minute_grid_toml) + region);
        const auto impact_of = [&](std::vector<std::string> files) {
            files.insert(files.begin(),
                         {"map", "--config", config, "--out", folder / "out", "--products", "impact.json"});
            REQUIRE(test::run_vshake(files).exit_code == 0);
            return Json::parse(read_file(folder / "out/impact.json"));
        };
        const std::string of_1977 = test::shared_path("data/vrancea-esm/1977-03-04");
        for (const Json& impact : {impact_of({of_1977}), impact_of({origin("of1977", 26.78, 45.78, 93, 7.4)})}) {
            check_holds(impact["consequences"]["injured"], 11'321, 11'321);
            check_holds(impact["consequences"]["unusable_dwellings"], 32'900, 32'900);
            check_holds(impact["consequences"]["without_shelter"], 3 * 35'000, 3 * 35'000);  // three to a family
            CHECK_CONTAINS(impact["consequences_basis"]["message"].get<std::string>(),
                           region.empty() ? "typical town" : "census");
        }
        std::vector<std::string> of_1990;
        for (const std::string file : {"event.json", "stations.csv", "reports.csv"}) {
            of_1990.push_back(test::shared_path("cases/1990-05-30/" + file));
            check_holds(impact_of(of_1990)["consequences"]["injured"], 296, 700);
        }
        for (const auto& file : {origin("of2004", 26.63, 45.84, 105, 6), origin("gorj", 23.15, 45.11, 10, 5.7)}) {
            const Json consequences = impact_of({file})["consequences"];
            CAPTURE(to_text(consequences));
            // Near zero is taken as under a hundredth of 1977's tolls.
            CHECK(consequences["injured"]["low"] == 0);
            CHECK(consequences["injured"]["high"] < 113);
            CHECK(consequences["without_shelter"]["low"] == 0);
            CHECK(consequences["unusable_dwellings"]["low"] == 0);
            CHECK(consequences["unusable_dwellings"]["high"] < 329);
        }
    }
}

TEST_CASE("the census of buildings joins all 3,186 units as an independent join does, and reaches the list of places") {
    REQUIRE_SHARED_DATA();
    const test::TemporaryFolder folder;
    const auto made = make_places_with_buildings(folder / "places.geojson");
    CHECK_CONTAINS(made.output, "Joined the buildings of 3186 of 3186 units");
    std::map<std::string, std::string, std::less<>> id_by_siruta;
    for (const std::string table = test::read_shared("data/buildings/expected-siruta.csv");
         const auto line : split(trimmed(table), '\n')) {
        id_by_siruta[std::string(trimmed(split(line, ',').back()))] = split(line, ',').front();
    }
    const auto units =
        read_building_census(test::read_shared("data/buildings/data_Romania_RES_census-buildings_original.xlsx"));
    std::size_t agreeing = 0;
    for (const Json file = Json::parse(read_file(folder / "places.geojson")); const auto& feature : file["features"]) {
        if (const Json& place = feature["properties"]; place["country"] == "RO") {
            const auto unit = std::ranges::find(units, std::stoi(id_by_siruta.at(place["siruta"])), &BuildingUnit::id);
            agreeing +=
                place["dwellings_b"] == unit->stock.dwellings[1] && place["earth_houses"] == unit->stock.earth_houses
                    ? 1
                    : 0;
        }
    }
    CHECK(agreeing == 3186);

    const test::TestServer server("[region]\nplaces_file = '" + folder / "places.geojson" + "'\n");
    server.post("/events?wait=true", test::event_json);
    std::int64_t earth_houses = 0;
    std::int64_t blocks = 0;
    for (const Json list = server.get("/latest/places.json").json(); const auto& place : list["places"]) {
        earth_houses += place["country"] == "RO" ? place["earth_houses"].get<std::int64_t>() : 0;
        blocks += place["country"] == "RO" ? place["pre_1977_blocks"].get<std::int64_t>() : 0;
    }
    // These are sums of the workbook's columns, made without vshake.
    CHECK(earth_houses == 1'709'996);
    CHECK(blocks == 47'163);
}

}  // namespace vshake
