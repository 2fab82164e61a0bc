#include <algorithm>
#include <pugixml.hpp>

#include "core/base/text.hpp"
#include "core/formats/inputs.hpp"
#include "grid/products/derived_products.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/geotiff_file.hpp"
#include "tests/support/published_sample.hpp"

namespace vshake {
namespace {

std::string shakemap_file(std::string_view name, const test::PublishedSample& map) {
    return make_derived_product(name, *map, {});
}

/// One row of a grid file by column name, read as its consumers do: by line, and split at single spaces.
std::map<std::string, double> grid_row_of(const std::string& file, std::size_t row) {
    pugi::xml_document document;
    REQUIRE(document.load_string(file.c_str()));
    const auto lines = split(file, '\n');
    const auto start = std::ranges::find(lines, "<grid_data>");
    REQUIRE(std::ranges::find(lines, "</grid_data>") - start == 123 * 81 + 1);
    const auto cells = split(start[static_cast<std::ptrdiff_t>(row) + 1], ' ');
    std::map<std::string, double> values;
    for (const auto field : document.child("shakemap_grid").children("grid_field")) {
        values[field.attribute("name").value()] = parse_number(cells.at(field.attribute("index").as_int() - 1)).value();
    }
    CHECK(values.size() == cells.size());
    return values;
}

}  // namespace

TEST_CASE("grid.xml and uncertainty.xml run from the north-west, in ShakeMap's units") {
    MapInputs inputs = test::sample_map_inputs();
    inputs.event.id = "a--b";
    inputs.event.kind = EventKind::exercise;
    const test::PublishedSample map(inputs);
    const Location at{26.5, 45.4};
    const std::size_t row = 36 * 123 + 72;
    const std::string grid = shakemap_file("grid.xml", map);
    const auto values = grid_row_of(grid, row);
    const auto sigmas = grid_row_of(shakemap_file("uncertainty.xml", map), row);
    const test::GeoTiffFile psa10(shakemap_file("psa10.tif", map));
    CHECK(values.at("LON") == 26.5);
    CHECK(values.at("LAT") == 45.4);
    CHECK_NEAR(values.at("MMI"), map.at(Quantity::intensity, at).value, 0.05);
    CHECK_NEAR(values.at("PGA") * 9.80665 / map.at(Quantity::pga, at).value, 1, 5e-4);
    CHECK_NEAR(values.at("PGV") / map.at(Quantity::pgv, at).value, 1, 5e-4);
    CHECK_NEAR(values.at("PSA10") * 9.80665 / psa10.at(1, at), 1, 5e-4);
    CHECK_NEAR(sigmas.at("STDMMI"), map.at(Quantity::intensity, at).sigma, 5e-4);
    CHECK_NEAR(sigmas.at("STDPGV"), map.at(Quantity::pgv, at).sigma, 5e-4);
    CHECK_NEAR(sigmas.at("STDPSA10"), psa10.at(2, at), 5e-4);
    CHECK_CONTAINS(psa10->GetMetadataItem("WARNINGS"), "No recorded spectral acceleration");
    const std::string header = grid.substr(0, grid.find("<grid_data>"));
    for (const char* part :
         {R"(shakemap_event_type="SCENARIO")", R"(event_description="EXERCISE")",
          R"(process_timestamp="2026-01-01T00:01:02")", R"(seismic_stations="2" point_source="True")"}) {
        CHECK_CONTAINS(header, part);
    }
    CHECK(grid.find("--b", grid.find("<!--")) == std::string::npos);
}

TEST_CASE("the spacing in grid.xml and uncertainty.xml leads from each corner to the opposite one") {
    MapInputs inputs = test::sample_map_inputs();
    inputs.settings.grid = {20.5, 48.4, 30, 1201, 4};
    const test::PublishedSample map(inputs);
    for (const char* name : {"grid.xml", "uncertainty.xml"}) {
        pugi::xml_document document;
        REQUIRE(document.load_string(shakemap_file(name, map).c_str()));
        const auto stated = [&](const char* key) {
            return document.child("shakemap_grid").child("grid_specification").attribute(key).as_double();
        };
        CHECK_NEAR(stated("lon_min"), 20.5, 1e-12);
        CHECK_NEAR(stated("lat_max"), 48.4, 1e-12);
        CHECK_NEAR(stated("lon_max"), 30.5, 1e-12);
        CHECK_NEAR(stated("lat_min"), 48.375, 1e-12);
        CHECK_NEAR(stated("lon_min") + (stated("nlon") - 1) * stated("nominal_lon_spacing"), 30.5, 1e-12);
        CHECK_NEAR(stated("lat_max") - (stated("nlat") - 1) * stated("nominal_lat_spacing"), 48.375, 1e-12);
    }
}

TEST_CASE("stationlist.json has no intensity off the scale") {
    MapInputs inputs = test::sample_map_inputs();
    inputs.event.magnitude = 3;
    inputs.observations = {
        {test::station_at("RO.FAR", {22, 47}, 0.003, 0.0002), test::station_at("RO.BUC", {26.1, 44.43}, 0.03, 0.002),
         test::station_at("RO.BIG", {27, 45}, 7000, 700)},
        {}};
    const Json list = Json::parse(shakemap_file("stationlist.json", test::PublishedSample(inputs)));
    std::vector<double> intensities;
    for (const auto& feature : list.at("features")) {
        const Json& site = feature.at("properties");
        if (site.at("intensity").is_number()) {
            intensities.push_back(site.at("intensity").get<double>());
        }
        intensities.push_back(site.at("predictions").back().at("value").get<double>());
        for (const auto& converted : site.at("mmi_from_pgm")) {
            intensities.push_back(converted.at("value").get<double>());
        }
    }
    CHECK(std::ranges::min(intensities) == 1);
    CHECK(std::ranges::max(intensities) == 12);
}

TEST_CASE("the time in rupture.json always has six decimals") {
    MapInputs inputs = test::sample_map_inputs();
    for (const std::string time : {"2026-01-01T00:00:00.000000Z", "1940-11-10T01:39:07.040000Z"}) {
        inputs.event.time = parse_time("time", time);
        CHECK(Json::parse(shakemap_file("rupture.json", test::PublishedSample(inputs)))["metadata"]["time"] == time);
    }
}

TEST_CASE("stationlist.json has ShakeMap's units and flags, and reads back as the observations") {
    MapInputs inputs = test::sample_map_inputs();
    inputs.observations.stations[0].motion[Quantity::psa10] = 196.133;
    inputs.excluded_stations["FOC"] = "on a bridge";
    const std::string file = shakemap_file("stationlist.json", test::PublishedSample(inputs));
    std::map<std::string, Json> sites;
    const Json list = Json::parse(file);
    for (const auto& feature : list.at("features")) {
        sites[feature.at("id").get<std::string>()] = feature.at("properties");
    }
    Json& bucharest = sites.at("RO.BUC");
    CHECK(bucharest["code"] == "BUC");
    CHECK(bucharest["pga"] == 10);
    CHECK(bucharest["channels"][0]["amplitudes"][2] ==
          Json{{"name", "sa(1.0)"}, {"value", 20}, {"units", "%g"}, {"flag", "0"}, {"ln_sigma", 0}});
    CHECK_NEAR(bucharest["mmi_from_pgm"][0]["value"].get<double>(), 0.169 + 3.51 * std::log10(98.0665), 0.005);
    CHECK(sites.at("unknown.FOC")["pga"] == "null");
    CHECK(sites.at("unknown.FOC")["channels"][0]["amplitudes"][0]["flag"] == "ManuallyFlagged");
    CHECK(sites.at("INTENSITY.OBS_1")["station_type"] == "macroseismic");

    const Observations read = read_inputs(file).observations;
    REQUIRE(read.stations.size() == 2);
    for (const auto& station : read.stations) {
        CHECK_NEAR(station.motion[Quantity::pga].value_or(-1), station.code == "RO.BUC" ? 98.0665 : -1, 1e-6);
    }
    CHECK(read.reports.at(0).intensity == 6.5);
}

TEST_CASE("rupture.json and cont_mmi.json have ShakeMap's shapes") {
    MapInputs inputs = test::sample_map_inputs();
    CHECK(Json::parse(shakemap_file("rupture.json", test::PublishedSample(inputs)))["features"][0]["geometry"] ==
          Json{{"type", "Point"}, {"coordinates", {26.6, 45.7, 110}}});
    inputs.event.rupture = Rupture{FaultRectangle{0, 30, 20, 10, 0, 0}, "synthetic"};
    const test::PublishedSample map(inputs);
    Json rupture = Json::parse(shakemap_file("rupture.json", map));
    const Json ring = rupture["features"][0]["geometry"]["coordinates"][0][0];
    CHECK(rupture["metadata"]["reference"] == "synthetic");
    REQUIRE(ring.size() == 5);
    CHECK(ring[0] == Json{26.6, 45.7, 110});
    CHECK(ring[2][2] == 115);
    CHECK(ring[4] == ring[0]);

    const std::string contours = shakemap_file("cont_mmi.json", map);
    CHECK((contours == shakemap_file("cont_mi.json", map)));
    CHECK_CONTAINS(contours, R"({"value":6.0,"units":"mmi","color":"#ffff00","weight":2})");
    CHECK_CONTAINS(contours, R"({"value":6.5,"units":"mmi","color":"#ffe400","weight":4})");
}

}  // namespace vshake
