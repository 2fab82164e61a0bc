#include "grid/products/derived_products.hpp"

#include <ogrsf_frmts.h>

#include <future>
#include <pugixml.hpp>

#include "core/base/text.hpp"
#include "grid/products/common/wording.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/published_sample.hpp"

namespace vshake {
namespace {

std::string sample_product(std::string_view name, const test::PublishedSample& map) {
    return make_derived_product(name, *map, test::sample_region());
}

/// The text at an XPath in the alert.
std::function<std::string(const char*)> alert_of(const MapInputs& inputs, const std::vector<UtcTime>& earlier = {}) {
    const auto document = std::make_shared<pugi::xml_document>();
    REQUIRE(document->load_string(sample_product("alert.cap.xml", test::PublishedSample(inputs, earlier)).c_str()));
    return [document](const char* path) { return pugi::xpath_query(path).evaluate_string(*document); };
}

GDALDatasetUniquePtr open_vector(const std::string& path) {
    GDALAllRegister();
    GDALDatasetUniquePtr dataset(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR));
    REQUIRE(dataset);
    return dataset;
}

/// The alert of a map that is 5 everywhere, except at 26.5 E 45.5 N.
pugi::xml_document alert_with_peak(float intensity) {
    MapInputs inputs{test::vrancea_event()};
    inputs.settings.grid = {26, 46, 900, 5, 5};
    ShakeMap map = build_map(inputs);
    Raster& values = map.fields.at(Quantity::intensity).value;
    std::ranges::fill(values, 5.0F);
    values[map.lattice().index(2, 2)] = intensity;
    const test::TemporaryFolder folder;
    make_core_products(map, 1, now(),
                       [&](const std::string& name, const std::string& content) { folder.write(name, content); });
    const PublishedMap published(reader_of_folder(folder.path()), [&] { return inputs; });
    pugi::xml_document alert;
    REQUIRE(alert.load_string(make_derived_product("alert.cap.xml", published, test::sample_region()).c_str()));
    return alert;
}

/// Of the features whose shape holds the place.
std::string field_at(OGRLayer* layer, Location place, const char* field) {
    REQUIRE(layer != nullptr);
    const OGRPoint point(place.lon, place.lat);
    std::string values;
    for (const auto& feature : layer) {
        values += feature->GetGeometryRef()->Intersects(&point) ? feature->GetFieldAsString(field) : "";
    }
    return values;
}

}  // namespace

TEST_CASE("every derived product has the same bytes when several threads make it at once") {
    const test::PublishedSample map;
    const auto make_all = [&] {
        std::map<std::string, std::string> files;
        for (const auto& name : derived_product_names()) {
            files[name] = sample_product(name, map);
        }
        return files;
    };
    auto others = std::async(std::launch::async, make_all);
    const auto mine = make_all();
    for (const auto& file : others.get()) {
        INFO(file.first);
        CHECK((file.second == mine.at(file.first)));
    }
    CHECK_CONTAINS(mine.at("map.gpkg"), "2026-01-01T00:01:02.000Z");
    CHECK_THROWS_AS(sample_product("../info.json", map), InputError);
}

TEST_CASE("places.csv opens in Excel with its diacritics, and with its names as text") {
    const test::PublishedSample map;
    const std::string csv = sample_product("places.csv", map);
    CHECK(csv.starts_with("\xEF\xBB\xBFname,country,county,lon,lat,population,intensity,"));
    CHECK_CONTAINS(csv, "\r\n'23 August,RO,Constanța,28.5800,43.9200,5000,");
    CHECK_CONTAINS(csv, "\r\n\"'=1+1, \"\"<b>\"\"\",MD,");
    CHECK_CONTAINS(sample_product("places-ro.csv", map), "\r\nFocșani;RO;Vrancea;27,1800;45,7000;70000;");
    const Json worst = Json::parse(sample_product("places.json", map))["places"][0];
    CHECK(worst["name"] == "Focșani");
    CHECK_NEAR(worst["intensity"].get<double>(), map.at(Quantity::intensity, {27.18, 45.7}).value, 0.005);
}

TEST_CASE("a CAP alert has the status, type and references of its version") {
    MapInputs inputs = test::sample_map_inputs();
    inputs.event.place = "<b>Vrancea</b> & ]]>";
    const auto first = alert_of(inputs);
    CHECK(first("namespace-uri(/*)") == "urn:oasis:names:tc:emergency:cap:1.2");
    CHECK(first("concat(//identifier, ' ', //sent, ' ', //status, ' ', //msgType, ' ', count(//references))") ==
          "vshake.quake.1 2026-01-01T00:01:02-00:00 Actual Alert 0");
    CHECK(first("//info[language='en-GB']/headline") == "Earthquake of magnitude 7.2, <b>Vrancea</b> & ]]>");
    CHECK(first("concat(//urgency, ' ', //certainty)") == "Immediate Observed");

    const std::vector<UtcTime> earlier{parse_time("", "2026-01-01T00:00:20.9Z"),
                                       parse_time("", "2026-01-01T00:00:40Z")};
    const std::string references =
        "alerts@example.org,vshake.quake.1,2026-01-01T00:00:20-00:00 "
        "alerts@example.org,vshake.quake.2,2026-01-01T00:00:40-00:00";
    inputs.event.kind = EventKind::exercise;
    const auto update = alert_of(inputs, earlier);
    CHECK(update("concat(//identifier, ' ', //status, ' ', //msgType)") == "vshake.quake.3 Exercise Update");
    CHECK(update("//references") == references);
    CHECK(update("//description").starts_with("EXERCIȚIU"));

    inputs.event.kind = EventKind::actual;
    inputs.status = MapStatus::cancelled;
    const auto cancel = alert_of(inputs, earlier);
    CHECK(cancel("concat(//status, ' ', //msgType, ' ', //urgency, ' ', count(//area))") == "Actual Cancel Past 0");
    CHECK(cancel("//references") == references);

    inputs.event.kind = EventKind::scenario;
    CHECK(alert_of(inputs)("//status") == "Test");
}

TEST_CASE("a CAP alert's polygon is closed, in lat,lon order, and holds the places at VI") {
    const auto alert = alert_of(test::sample_map_inputs());
    const std::string points = alert("//polygon");
    OGRLinearRing ring;
    for (const auto point : split(points, ' ')) {
        const auto pair = split(point, ',');
        ring.addPoint(parse_number(pair.at(1)).value(), parse_number(pair.at(0)).value());
    }
    CHECK(ring.get_IsClosed());
    const OGRPoint bucharest(26.1, 44.43);
    const OGRPoint oradea(21.9, 47.05);
    CHECK(ring.isPointInRing(&bucharest));
    CHECK_FALSE(ring.isPointInRing(&oradea));
    CHECK_CONTAINS(alert("//areaDesc"), "Intensitatea VI sau mai mare: Vrancea");
}

TEST_CASE("a CAP alert has the map's highest degree and a shape, however near the peak is to the next degree") {
    const pugi::xpath_query facts("concat(//severity, ' ', count(//info[1]//polygon), ' ', //circle)");
    CHECK(facts.evaluate_string(alert_with_peak(5.497F)) == "Minor 1 ");
    // A quarter of a degree of latitude is 27.8 km.
    CHECK(facts.evaluate_string(alert_with_peak(5.5F)) == "Moderate 0 45.5000,26.5000 27.80");
    CHECK(facts.evaluate_string(alert_with_peak(6)) == "Moderate 1 ");
}

TEST_CASE("a KMZ file needs only ZIP 2.0") {
    CHECK(sample_product("map.kmz", test::PublishedSample()).substr(0, 5) == "PK\x03\x04\x14");
}

TEST_CASE("a GeoPackage's layers keep their geometry, system and columns when they are empty") {
    MapInputs inputs{test::vrancea_event()};
    inputs.settings.grid = {22, 44, 1, 2, 2};
    const test::TemporaryFolder folder;
    const auto package = open_vector(folder.write("a.gpkg", sample_product("map.gpkg", test::PublishedSample(inputs))));
    const auto type_of = [](OGRLayer* layer, const char* column) {
        const int index = layer->GetLayerDefn()->GetFieldIndex(column);
        REQUIRE(index >= 0);
        return layer->GetLayerDefn()->GetFieldDefn(index)->GetType();
    };
    for (const auto& expected :
         {std::pair{"contours", wkbMultiLineString}, {"stations", wkbPoint}, {"places", wkbPoint}}) {
        OGRLayer* layer = package->GetLayerByName(expected.first);
        CHECK(layer->GetFeatureCount() == 0);
        CHECK(layer->GetGeomType() == expected.second);
        CHECK(std::string(layer->GetSpatialRef()->GetAuthorityCode(nullptr)) == "4326");
        CHECK(type_of(layer, "intensity") == OFTReal);
    }

    inputs = test::sample_map_inputs();
    inputs.event.magnitude.reset();
    const auto other = open_vector(folder.write("b.gpkg", sample_product("map.gpkg", test::PublishedSample(inputs))));
    CHECK(type_of(other->GetLayerByName("event"), "magnitude") == OFTReal);
}

TEST_CASE("GDAL reads the GeoPackage and the KMZ, with the map's degree at a place and the exercise marked") {
    MapInputs inputs = test::sample_map_inputs();
    inputs.event.kind = EventKind::exercise;
    inputs.observations.stations[1].name = "<img src=x>";
    const test::PublishedSample map(inputs);
    const Location focsani{27.18, 45.7};
    const std::string numeral(roman_numeral(degree_of(map.at(Quantity::intensity, focsani).value)));
    const test::TemporaryFolder folder;

    const auto package = open_vector(folder.write("map.gpkg", sample_product("map.gpkg", map)));
    CHECK(field_at(package->GetLayerByName("zones"), focsani, "label") == numeral);
    CHECK(field_at(package->GetLayerByName("places"), focsani, "name") == "Focșani");
    CHECK(field_at(package->GetLayerByName("stations"), focsani, "station") == "FOC");
    CHECK(field_at(package->GetLayerByName("event"), {26.6, 45.7}, "event_kind") == "exercise");

    const auto kmz = open_vector(folder.write("map.kmz", sample_product("map.kmz", map)));
    CHECK(field_at(kmz->GetLayerByName("Intensity"), focsani, "Name") == "EXERCISE: " + numeral);
    CHECK(field_at(kmz->GetLayerByName("Stations"), focsani, "Name") == "‹img src=x›");
}

TEST_CASE("every derived product can be made with no observations and no place on a small grid") {
    MapInputs inputs{test::vrancea_event()};
    inputs.settings.grid = {22, 44, 300, 9, 2};
    const test::PublishedSample map(inputs);
    for (const auto& name : derived_product_names()) {
        INFO(name);
        CHECK(sample_product(name, map).size() > 100);
    }
    CHECK(Json::parse(sample_product("impact.json", map))["population_outside_grid"] == 1'775'100);
}

TEST_CASE("times, numbers and warnings are written as Romanians and the English write them") {
    constexpr auto ro = Language::romanian;
    constexpr auto en = Language::english;
    CHECK(local_time_text(parse_time("", "1977-03-04T19:21:54Z"), ro) == "4 martie 1977, 21:21:54 ora României");
    CHECK(local_time_text(parse_time("", "1986-08-30T21:28:37Z"), en) == "31 August 1986, 00:28:37 Romanian time");
    CHECK(local_time_text(parse_time("", "2050-07-01T12:00:00Z"), en) == "1 July 2050, 15:00:00 Romanian time");
    CHECK(intensity_text(5.47, ro) == "5,4");
    CHECK(intensity_text(5.5, en) == "5.5");
    CHECK(intensity_text(5.5, 5, en) == "5.4");  // 5.497, stored to two decimals
    CHECK(people_text(999, en) == "999");
    CHECK(people_text(57'501, ro) == "58.000");
    CHECK(people_text(999'600, en) == "1.0 M");
    CHECK(Warning{"exercise", "English"}.in(ro).starts_with("EXERCIȚIU"));
    CHECK(Warning{"not_yet_known", "English"}.in(ro) == "English");
}

}  // namespace vshake
