#include "config/region.hpp"

#include <map>
#include <set>

#include "core/base/json.hpp"
#include "grid/products/region_geojson.hpp"
#include "tests/support/checks.hpp"

namespace vshake {

TEST_CASE("the shipped places give Romania 42 counties and the census's people, with Bucharest once") {
    const Region region = load_region({});
    std::set<std::string> counties;
    std::int64_t people = 0;
    std::map<std::string, std::int64_t> population_of;
    for (const auto& place : region.places) {
        if (place.country == "RO") {
            counties.insert(place.county);
            people += place.population;
            population_of[place.name + ", " + place.county] += place.population;
            CHECK(place.population > 0);
            CHECK((place.name.find("ş") == std::string::npos && place.name.find("ţ") == std::string::npos));
        }
    }
    CHECK(counties.size() == 42);
    CHECK(people == 19'053'815);
    CHECK(std::ranges::count(region.places, "București", &Place::county) == 6);
    CHECK(std::ranges::count(region.places, 374'737, &Place::population) == 1);
    for (const char* town : {"Călărași, Călărași", "Onești, Bacău", "Câmpulung, Argeș"}) {
        CHECK(population_of.at(town) > 25'000);
    }
    std::set<std::string> outlined;
    for (const auto& shape : region.shapes) {
        if (shape.layer == "county") {
            outlined.insert(shape.name);
        }
    }
    CHECK(outlined == counties);
}

TEST_CASE("the base map has every layer, and the largest towns first") {
    const Json base_map = Json::parse(region_geojson(load_region({})));
    std::map<std::string, std::vector<Json>> layers;
    for (const auto& feature : base_map.at("features")) {
        layers[feature.at("properties").at("layer").get<std::string>()].push_back(feature.at("properties"));
    }
    CHECK(layers.size() == 5);
    CHECK(layers.at("town").size() == 400);
    CHECK(layers.at("town").front().at("name") == "București");
    CHECK_CONTAINS(base_map.at("attribution").get<std::string>(), "GeoNames");
}

TEST_CASE("an operator's places replace the shipped ones, and a bad setting is named") {
    const test::TemporaryFolder folder;
    const Region own = load_region({folder.write("a.csv", "name,country,lon,lat,population\nX,RO,26,45,12\n")});
    CHECK(own.places == std::vector<Place>{{"X", "RO", "", {26, 45}, 12}});
    const auto warnings =
        load_region({folder.write("c.csv", "name,country,lon,lat,population\nIa\xBAi,RO,26,45,12\n")}).warnings;
    CHECK_CONTAINS(warnings.at(0), "c.csv: is not clean UTF-8");
    const auto error_of = [](const RegionSettings& settings) {
        return test::input_error_of([&] { load_region(settings); });
    };
    CHECK_CONTAINS(error_of({folder / "none.csv"}), "none.csv: cannot be read");
    CHECK_CONTAINS(error_of({folder.write("b.csv", "name,country,lon,lat,population\nX,RO,26,45,\n")}), "row 2 (X)");
    CHECK_CONTAINS(error_of({"", "a b"}), "region.cap_sender");
}

}  // namespace vshake
