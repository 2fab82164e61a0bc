#include "grid/impact/impact.hpp"

#include "grid/impact/casualties.hpp"
#include "grid/impact/place_list.hpp"
#include "grid/products/inspection_list.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/published_sample.hpp"

namespace vshake {
namespace {

/// Intensity 4 at 20 E rises to 8 at 21 E, with a sigma of 0.5.
const Lattice ramp_lattice{20, 46, 3600, 2, 2};
const Field ramp_field{{4, 8, 4, 8}, {0.5, 0.5, 0.5, 0.5}};

}  // namespace

TEST_CASE("places, counties and degrees are counted and ranked as worked out on paper") {
    const std::vector<Place> places{{"West", "RO", "A", {20, 45.5}, 300},    {"East", "RO", "A", {21, 45.5}, 100},
                                    {"Edge", "MD", "A", {20.375, 45.5}, 10}, {"Nowhere", "RO", "", {20.5, 45.5}, 1},
                                    {"Empty", "RO", "B", {20.75, 45}, 0},    {"Far", "RO", "C", {30, 45.5}, 7}};
    const Impact impact = assess_impact(ramp_lattice, ramp_field, places);
    CHECK(impact.exposure.people == std::array<std::int64_t, 12>{0, 0, 0, 300, 0, 11, 0, 100});  // 5.5 is VI
    CHECK(impact.exposure.from(6) == 111);
    CHECK(impact.population_outside_grid == 7);
    REQUIRE(impact.places.size() == 5);
    CHECK(impact.places[0].place->name == "East");
    CHECK(impact.places[0].low == 7.18);
    CHECK(impact.places[0].high == 8.82);
    REQUIRE(impact.counties.size() == 3);
    CHECK(impact.counties[0].max_intensity == 8);
    CHECK(impact.counties[0].mean_intensity == 5);
    CHECK(impact.counties[1].mean_intensity == 7);
    CHECK(impact.counties[2].country == "MD");
    CHECK(impact.countries.at(0).exposure.total() == 401);
}

TEST_CASE("nobody is lost or counted twice, wherever the places lie") {
    std::mt19937 random(4);
    for (int trial = 0; trial < 50; ++trial) {
        std::vector<Place> places;
        std::int64_t everyone = 0;
        for (int i = 0; i < 2 * trial; ++i) {
            places.push_back({"p",
                              i % 3 == 0 ? "MD" : "RO",
                              std::to_string(random() % 5),
                              {test::uniform(random, 19, 22), test::uniform(random, 44, 47)},
                              static_cast<std::int64_t>(random() % 100'000'000)});
            everyone += places.back().population;
        }
        const Impact impact = assess_impact(ramp_lattice, ramp_field, places);
        std::int64_t in_counties = 0;
        for (const auto& county : impact.counties) {
            in_counties += county.exposure.total();
            CHECK(county.mean_intensity <= county.max_intensity);
        }
        CHECK(impact.exposure.total() + impact.population_outside_grid == everyone);
        CHECK(in_counties == impact.exposure.total());
    }
}

TEST_CASE("an operator's places read the same from Romanian Excel, and a bad row stops the whole file") {
    const std::vector<Place> expected{{"Focșani", "RO", "Vrancea", {27.18, 45.7}, 72'000}};
    for (const std::string people : {"72000", "72.000", "72,000", "72 000", "72000,0"}) {
        CHECK(read_places(
                  "Localități\r\nNume;Țară;Județ;Longitudine;Latitudine;Populație\r\nFocșani;ro;Vrancea;27,18;45,7;" +
                  people) == expected);
    }
    const auto error_of = [](const std::string& rows) {
        return test::input_error_of([&] { read_places("name,country,lon,lat,population\n" + rows); });
    };
    CHECK_CONTAINS(error_of("A,RO,26,45,1\nB,Romania,26,45,1"), "row 3 (B): country");
    CHECK_CONTAINS(error_of("A,RO,26,45,7.25"), "whole number");
    CHECK_CONTAINS(error_of("A,RO,26,45,-1"), "population");
    CHECK_CONTAINS(error_of("A,RO,26,95,1"), "lat");
    CHECK_CONTAINS(error_of(""), "has none");
    CHECK_CONTAINS(test::input_error_of([] { read_places("name,country,lon,lat\nA,RO,26,45"); }), "population");
}

TEST_CASE("facilities read the same from CSV, GeoJSON and the store, and a bad row costs only itself") {
    const std::vector<Facility> expected{{"007",
                                          "Spitalul Județean",
                                          "hospital",
                                          {27.18, 45.7},
                                          {{Quantity::intensity, 6.5}, {Quantity::pga, 120.5}},
                                          {{"beds", "400"}}},
                                         {"", "Pod", "", {26, 45}}};
    const FacilityList csv = read_facilities(
        "id;name;type;lon;lat;Threshold intensity;threshold_pga_cm_s2;beds\n"
        "007;Spitalul Județean;hospital;27,18;45,7;VII;120,5;400\n;Pod;;26;45\n;Baraj;;26;45;13\n;;;26;45\n");
    CHECK(csv.facilities == expected);
    REQUIRE(csv.refused.size() == 2);
    CHECK_CONTAINS(describe(csv.refused[0]), "row 4 (Baraj): threshold_intensity");
    CHECK(csv.refused[1].field == "name");
    CHECK(csv.warnings == std::vector<std::string>{"columns that are only copied into the inspection list: beds"});

    const FacilityList geojson = read_facilities(R"({"type": "FeatureCollection", "features": [
        {"id": "007", "geometry": {"type": "Point", "coordinates": [27.18, 45.7]}, "properties":
         {"name": "Spitalul Județean", "type": "hospital", "threshold_intensity": 6.5, "threshold_pga_cm_s2": 120.5, "beds": 400}},
        {"geometry": {"type": "Point", "coordinates": [26, 45, 300]}, "properties": {"name": "Pod", "type": null}},
        {"geometry": {"type": "LineString", "coordinates": [[26, 45], [27, 45]]}, "properties": {"name": "Dig"}}, 5]})");
    CHECK(geojson.facilities == expected);
    REQUIRE(geojson.refused.size() == 2);
    CHECK_CONTAINS(describe(geojson.refused[0]), "row 3 (Dig): geometry");
    CHECK(facilities_from_json(Json::parse(to_text(to_json(expected)))) == expected);
}

TEST_CASE("a file of facilities is refused whole if it could mislead, or is too long") {
    const auto error_of = [](const std::string& file) { return test::input_error_of([&] { read_facilities(file); }); };
    CHECK_CONTAINS(error_of("name,lon,lat,threshold_pga_g\nA,26,45,0.2"), "threshold_pga_g: is not a known threshold");
    CHECK_CONTAINS(error_of(R"({"crs": {"properties": {"name": "EPSG:3844"}}, "features": []})"), "WGS84");
    CHECK_CONTAINS(error_of("name,lon,lat,latitude\nA,26,45,45"), "repeats");
    CHECK_CONTAINS(error_of("A,26,45"), "header");
    std::string many = "name,lon,lat\n";
    for (std::size_t i = 0; i <= max_facilities; ++i) {
        many += "A,26,45\n";
    }
    CHECK_CONTAINS(error_of(many), "the limit is 50000");
}

TEST_CASE("the inspection list ranks facilities by the probability that a threshold was passed") {
    const test::PublishedSample map;
    const Location at{26.5, 45.2};
    const Estimate intensity = map.at(Quantity::intensity, at);
    const Estimate pga = map.at(Quantity::pga, at);
    const std::vector<Facility> facilities{
        {"", "abroad", "", {2.3, 48.9}},
        {"", "even", "", at, {{Quantity::intensity, intensity.value}}},
        {"", "strong", "", at, {{Quantity::pga, pga.value * std::exp(2 * pga.sigma)}}},
        {"", "=weak", "", at, {{Quantity::intensity, intensity.value - intensity.sigma}, {Quantity::pgv, 700}}},
        {"", "default", "", {21, 47}}};
    const Json list = inspection_list(*map, facilities).at("facilities");
    const std::vector<std::pair<std::string, double>> expected{{"=weak", 0.8413}, {"even", 0.5}, {"strong", 0.0228}};
    for (std::size_t i = 0; i < expected.size(); ++i) {
        CHECK(list[i]["name"] == expected[i].first);
        CHECK_NEAR(list[i]["probability"].get<double>(), expected[i].second, 1e-4);
    }
    CHECK(list[2]["decided_by"] == "pga_cm_s2");
    CHECK(list[3]["threshold"] == 6.5);
    CHECK(list[4]["on_map"] == false);
    CHECK(list[4]["probability"].is_null());

    const std::string csv = inspection_list_csv(*map, facilities);
    CHECK_CONTAINS(csv, "\r\n1,,'=weak,,26.50000,45.20000,true,0.8413,intensity,");
    CHECK_CONTAINS(csv, "\r\n5,,abroad,,2.30000,48.90000,false,,,,,,,,,quake,actual,automatic,1,");
}

TEST_CASE("facilities and places that are not UTF-8 get the warning that observations get") {
    const auto warnings_of = [](const std::string& name) {
        std::vector<std::string> of_places;
        read_places("name,country,lon,lat,population\n" + name + ",RO,27.6,47.2,5\n", &of_places);
        CHECK(read_facilities("name,lon,lat\n" + name + ",27.6,47.2\n").warnings == of_places);
        CHECK(read_inputs("name,lon,lat,intensity\n" + name + ",27.6,47.2,5\n").warnings == of_places);
        return of_places;
    };
    CHECK(warnings_of("Iași").empty());
    CHECK_CONTAINS(warnings_of("Ia\xBAi").at(0), "Windows-1250");
}

}  // namespace vshake
