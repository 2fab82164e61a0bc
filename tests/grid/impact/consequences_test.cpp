#include "grid/impact/consequences.hpp"

#include <algorithm>
#include <random>

#include "grid/impact/building_census.hpp"
#include "grid/impact/casualties.hpp"
#include "grid/impact/place_list.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/process.hpp"
#include "tests/support/samples.hpp"

namespace vshake {
namespace {

ShakenPlace shaken_at(const Place& place, double intensity, double sigma, CheckState check = {}) {
    return {{intensity}, &place, 0, 0, sigma, check};
}

Place town_with(BuildingStock::Class only) {
    Place place{"A", "RO", "Dolj", {23.8, 44.3}, 250'000};
    place.buildings.emplace().dwellings.at(only) = 100'000;
    return place;
}

}  // namespace

TEST_CASE("the map's error does not average out over many places") {
    const Place whole = town_with(BuildingStock::a);
    Place part = whole;
    part.population /= 1000;
    part.buildings.emplace().dwellings[0] = 100;
    const CountRange as_one = consequences_of({shaken_at(whole, 8, 0.6)}, {}).unusable_dwellings;
    const CountRange as_many = consequences_of(std::vector(1000, shaken_at(part, 8, 0.6)), {}).unusable_dwellings;
    CHECK(as_many.low == as_one.low);
    CHECK(as_many.high == as_one.high);
    CHECK(as_one.high > 10 * as_one.low);
}

TEST_CASE("ranges are rounded, grow with the intensity, and start at 0 or span at most 50 times") {
    std::mt19937 random(24);
    for (int trial = 0; trial < 300; ++trial) {
        const Place place{"A", "RO", "Dolj", {23.8, 44.3}, std::llround(std::pow(10, test::uniform(random, 3, 6.5)))};
        const double intensity = test::uniform(random, 3, 11);
        const double sigma = test::uniform(random, 0.3, 1.4);
        const Consequences milder = consequences_of({shaken_at(place, intensity, sigma)}, {});
        const Consequences worse = consequences_of({shaken_at(place, intensity + 0.3, sigma)}, {});
        for (const auto count :
             {&Consequences::injured, &Consequences::without_shelter, &Consequences::unusable_dwellings}) {
            const auto [low, high] = milder.*count;
            CHECK((low == 0 || (high <= 50 * low && high >= low)));
            CHECK((worse.*count).high >= high);
            CHECK((worse.*count).low >= low);
            CHECK(std::to_string(high).find_first_not_of('0', 2) == std::string::npos);
            CHECK(low % 10 == 0);
        }
    }
}

TEST_CASE("weak buildings lose more, and old blocks injure more") {
    const auto at_viii = [](BuildingStock::Class only) {
        const Place place = town_with(only);
        return consequences_of({shaken_at(place, 8, 0.4)}, {});
    };
    CHECK(at_viii(BuildingStock::a).unusable_dwellings.low > at_viii(BuildingStock::c).unusable_dwellings.high);
    CHECK(at_viii(BuildingStock::old_block).injured.high > 5 * at_viii(BuildingStock::a).injured.high);
}

TEST_CASE("the consequences follow what was found, and are no all-clear while a verdict is unconfirmed") {
    const Place place = town_with(BuildingStock::a);
    CHECK(consequences_of({shaken_at(place, 8, 0.6, {DamageLevel::none})}, {}).injured.high == 0);
    CHECK(consequences_of({shaken_at(place, 4, 0.4)}, {}).injured.high == 0);
    const CountRange found = consequences_of({shaken_at(place, 4, 0.4, {DamageLevel::heavy})}, {}).unusable_dwellings;
    CHECK(found.low > 0);
    CHECK(found.high > 5 * found.low);
    const VerdictBasis held{{{{"RO", "Dolj"}, {DamageLevel::damage, DamageLevel::none, 7, 4}}}};
    const CountRange unsure = consequences_of({shaken_at(place, 4, 0.4)}, held).injured;
    CHECK(unsure.low == 0);
    CHECK(casualty_levels({shaken_at(place, 4, 0.4)}, held)[0].probability < 0.7);
    CHECK(unsure.high == consequences_of({shaken_at(place, 8, 0.4)}, {}).injured.high);
}

TEST_CASE("a file of places may give buildings, and half of them is refused") {
    const std::string header = "name,country,county,lon,lat,population,dwellings_a,earth_houses\n";
    const auto places = read_places(header + "A,RO,Dolj,23,44,900,\"1,200\",7\nB,RO,Dolj,23,44,900,,\n");
    CHECK(places[0].buildings == BuildingStock{{1200}, 7});
    CHECK(!places[1].buildings);
    CHECK_CONTAINS(test::input_error_of([&] { read_places(header + "A,RO,Dolj,23,44,900,,7\n"); }), "no dwellings");
}

TEST_CASE("a census of buildings is counted by class, and no cell of it is passed over") {
    const auto read = [](const std::string& table) {
        return read_building_census(test::as_workbook("xlsx", "A synthetic census,b,c,d,e\n" + table));
    };
    const std::string adobe = "ID,REGION,MUR+ADO+MOM/LFM+CDN/H:1/YPRE:1945,";
    const std::string block = "CR/LFINF+CDL/HBET:3-5/YBET:1946-1977";
    const auto units = read(adobe + block + ",H:2\n7,BERCA,120,2,\n");
    REQUIRE(units.size() == 1);
    CHECK(units[0].stock == BuildingStock{{120, 0, 0, 0, 32}, 120, 2});
    CHECK_CONTAINS(test::input_error_of([&] { read(adobe + "," + block + "\n7,BERCA,120,,2\n"); }),
                   "row 3: column 4: has no heading");
    CHECK_CONTAINS(test::input_error_of([&] { read(adobe + block + ",H:2\n7,BERCA,1,2,3\n7,NEHOIU,1,2,3\n"); }),
                   "another row has too");
}

TEST_CASE("buildings find their county by their neighbours in the list, and a town is told from its namesake") {
    std::vector<Place> places;
    std::vector<BuildingUnit> units;
    for (const auto& [county, name, written, size] : {std::tuple{"Alba", "Albac", "ALBAC", 10},
                                                      {"Alba", "Bistra", "BISTRA", 20},
                                                      {"Alba", "Vidra", "VIDRA", 30},
                                                      {"Ilfov", "Vidra", "VIDRA", 40},
                                                      {"Ilfov", "Chitila", "CHITILA", 50},
                                                      {"Ilfov", "Chitila", "CHITILA", 5000},
                                                      {"Ilfov", "Cornetu", "CORNETUL", 60}}) {
        places.insert(places.begin(), {name, "RO", county, {25, 45}, std::int64_t{3} * size});
        units.push_back({std::ssize(units) + 1, written, {{size}}});
    }
    units.push_back({99, "NICAIERI", {{1}}});
    std::vector<std::string> notes;
    CHECK(join_buildings(units, places, notes) == 7);
    for (const auto& place : places) {
        CHECK(3 * place.buildings.value_or(BuildingStock()).dwellings[0] == place.population);
    }
    REQUIRE(notes.size() == 2);
    CHECK_CONTAINS(notes[1], "NOT JOINED: the buildings of \"NICAIERI\"");
}

}  // namespace vshake
