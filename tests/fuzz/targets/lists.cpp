#include "grid/impact/facilities.hpp"
#include "grid/impact/place_list.hpp"
#include "tests/fuzz/targets/properties.hpp"
#include "tests/fuzz/targets/targets.hpp"

namespace vshake::test {
namespace {

void check_facilities(std::string_view bytes) {
    require_survives_storage(read_facilities(bytes).facilities, facilities_from_json);
}

Seeds seeds_of_facilities() {
    return {("id,name,type,lon,lat,threshold_intensity,threshold_pga_cm_s2\n1,\"Spital, nou\",hospital,26.1,44.4,VII,\n"
             "2,Baraj,dam,26.2,45,6.5,\"1,200.5\"\n"),
            "Denumire baraj;Coordonate;\n;X (Stereo 70);Y (Stereo 70)\nA;444.600,5;597700,2\n",
            "name;GPS\nA;45°29'35\"N 26°15'10\"E\nB;45.7, 27.18\n",
            "Lista\r\nDenumire;Tip;Longitudine;Latitudine;prag_pgv_cm_s;x\r\nPod Ia\xBAi;pod;27,6;47,15;12,5;a\r\n",
            R"({"type": "FeatureCollection", "crs": "CRS84", "features": [{"id": 7, "properties": {"name": "Școala",
                "intensity": 6}, "geometry": {"type": "Point", "coordinates": [26.1, 44.4]}}]})"};
}

void check_places(std::string_view bytes) {
    const auto places = read_places(bytes);
    require_that(!places.empty(), "a list has a place");
    for (const Place& place : places) {
        without_refusal([&] { validate(place.location); });
        require_that(!place.name.empty() && place.country.size() == 2 && place.population >= 0,
                     "a place has a name, a country and its people");
        require_that(Json::parse(to_text(Json(place.name + place.county))) == place.name + place.county,
                     "names can be written as JSON");
    }
}

Seeds seeds_of_places() {
    return {"name,country,county,lon,lat,population\nA,RO,Vrancea,27.18,45.7,\"72,000\"\nB,md,,28.8,47,5\n",
            "Nume;Țară;Județ;lon;lat;Locuitori\nIași;RO;Iași;27,6°;47,15°;270 000\n",
            R"({"features": [{"properties": {"name": "A", "country": "BG", "population": 1200},
                "geometry": {"type": "Point", "coordinates": [26, 43.8]}}]})"};
}

}  // namespace

FuzzTarget facilities_target() {
    return {"facilities", check_facilities, seeds_of_facilities};
}

FuzzTarget places_target() {
    return {"places", check_places, seeds_of_places};
}

}  // namespace vshake::test
