#include "config/settings.hpp"
#include "core/base/json.hpp"
#include "tests/grid/synthetic_events.hpp"
#include "tests/support/checks.hpp"

namespace vshake {

TEST_CASE("the crustal earthquake of 22 November 2014, larger than any in the calibration, is predicted within 0.3") {
    REQUIRE_SHARED_DATA();
    MapInputs inputs = test::earthquake(5.4, 40.9, {27.1517, 45.8683});
    inputs.settings = Settings().map;
    const Prediction prediction(inputs.event, inputs.settings);
    const Json records = Json::parse(test::read_shared("data/crustal/20141122/gm_1416683657.json"));
    for (const auto& [quantity, key] : {std::pair{Quantity::pga, "PGA_HN"}, {Quantity::pgv, "PGV_HN"}}) {
        double sum = 0;
        for (const auto& record : records) {
            const double peak = std::max(record.at(key + std::string("E")).get<double>(),
                                         record.at(key + std::string("N")).get<double>());
            sum += std::log10(peak) - prediction.at(quantity, Location{record.at("sta_lon"), record.at("sta_lat")});
        }
        CHECK_NEAR(sum / records.size(), 0, 0.3);
    }
}

TEST_CASE("with the shipped calibration, a larger magnitude never predicts less near the source") {
    MapSettings settings = Settings().map;
    settings.origin.trust = "given";  // or a larger magnitude would also move a shallow source down
    for (const double depth_km : {10, 50, 75, 110, 150, 180}) {
        for (const Location place : {Location{26.6, 45.7}, {26.1, 44.4}, {27.6, 47.2}, {25.6, 45.65}}) {
            double last = -INFINITY;
            for (int tenths = 30; tenths <= 80; tenths += 2) {
                const double intensity = Prediction(test::earthquake(tenths / 10.0, depth_km).event, settings)
                                             .at(Quantity::intensity, place);
                CAPTURE(depth_km);
                CAPTURE(tenths);
                CAPTURE(place.lon);
                CHECK(intensity > last);
                last = intensity;
            }
        }
    }
}

}  // namespace vshake
