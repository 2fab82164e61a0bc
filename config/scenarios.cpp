#include "config/scenarios.hpp"

#include "config/shipped_data.hpp"
#include "core/base/json.hpp"
#include "core/formats/event_json.hpp"
#include "core/formats/observations_json.hpp"

namespace vshake {

std::vector<HistoricalEarthquake> historical_earthquakes() {
    std::vector<HistoricalEarthquake> earthquakes;
    for (const auto& entry : Json::parse(shipped_file("data/historical-earthquakes.json"))) {
        earthquakes.push_back({event_from_json(entry.at("event")), observations_from_json(entry.at("stations"))});
    }
    return earthquakes;
}

}  // namespace vshake
