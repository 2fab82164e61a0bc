#include "grid/products/places_table.hpp"

#include "grid/impact/impact.hpp"

namespace vshake {

std::string make_places_csv(const PublishedMap& map, const Region& region, CsvStyle style) {
    Spreadsheet sheet({"name", "country", "county", "lon", "lat", "population", "intensity", "intensity_low",
                       "intensity_high", "degree"},
                      map.label(), style,
                      {"priority", "siruta", "check", "finding", "earth_houses", "pre_1977_blocks"});
    const Impact impact = map.impact_on(region.places);
    // A county's own table is a list of where to go. The whole one keeps its released order.
    for (const auto& shaken :
         region.county_code.empty() ? impact.places : first_by_priority(impact.places, impact.places.size())) {
        const Place& place = *shaken.place;
        sheet.text(place.name).text(place.country).text(place.county);
        sheet.number(place.location.lon, 4).number(place.location.lat, 4).number(place.population, 0);
        sheet.number(shaken.intensity, 2).number(shaken.low, 2).number(shaken.high, 2);
        sheet.text(roman_numeral(degree_of(shaken.intensity))).label().number(shaken.priority, 0).text(place.siruta);
        sheet.text(shaken.check.name()).text(shaken.check.finding ? name_of(*shaken.check.finding) : "");
        if (const auto& stock = place.buildings) {
            sheet.number(stock->earth_houses, 0).number(stock->pre_1977_blocks, 0);
        } else {
            sheet.text("").text("");
        }
        sheet.end_row();
    }
    return sheet.content();
}

}  // namespace vshake
