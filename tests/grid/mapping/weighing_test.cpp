// The weighing of the evidence on real earthquakes, whose scatter no model has smoothed.

#include <algorithm>
#include <random>

#include "core/formats/event_files.hpp"
#include "grid/mapping/shake_map.hpp"
#include "tests/grid/synthetic_events.hpp"
#include "tests/support/checks.hpp"

namespace vshake {
namespace {

/// Loads the stations and the reports, with no rupture, on a small grid around the epicentre.
MapInputs real_earthquake(const std::string& folder) {
    std::vector<std::string> files;
    for (const char* name : {"/event.json", "/stations.csv", "/reports.csv"}) {
        files.emplace_back(test::shared_path(folder + name));
    }
    LoadedEvent loaded = load_event_files(files);
    MapInputs inputs{std::move(loaded.event), std::move(loaded.observations)};
    const Location epicentre = inputs.event.hypocentre.location;
    inputs.settings.grid = {epicentre.lon - 1.5, epicentre.lat + 1, 180, 61, 41};
    return inputs;
}

MapInputs observed_by(MapInputs inputs, std::vector<Station> stations, std::vector<Report> reports = {}) {
    inputs.observations = {std::move(stations), std::move(reports)};
    return inputs;
}

std::vector<Station> sent_as(std::vector<Station> stations, const std::string& source, double factor) {
    for (auto& station : stations) {
        station.source = source;
        for (auto& value : station.motion.values) {
            value = value ? std::optional(*value * factor) : value;
        }
    }
    return stations;
}

std::vector<Station> joined_to(std::vector<Station> some, const std::vector<Station>& more) {
    some.insert(some.end(), more.begin(), more.end());
    return some;
}

double highest_intensity_of(const MapInputs& inputs) {
    return std::ranges::max(build_map(inputs).fields.at(Quantity::intensity).value);
}

/// A few of the stations, under a rough magnitude, from one or two senders. Many are far off, some by a common factor.
MapInputs spoilt_at_random(MapInputs inputs, std::mt19937& random) {
    auto& stations = inputs.observations.stations;
    inputs.observations.reports.clear();
    std::ranges::shuffle(stations, random);
    stations.resize(std::min<std::size_t>(stations.size(), 1 + random() % 10));
    inputs.event.magnitude = std::max(inputs.event.magnitude.value_or(0) + test::uniform(random, -2.4, 0.6), 4.0);
    const double common = std::pow(10.0, test::uniform(random, -2, 1));
    const double struck_share = test::uniform(random, 0, 1.3);
    const bool has_own_sender = random() % 2 == 0;
    const bool is_growing = random() % 5 == 0;
    for (auto& station : stations) {
        if (test::uniform(random, 0, 1) < struck_share) {
            station = sent_as({station}, has_own_sender ? "other" : "", common).front();
            station.peak_state = is_growing ? PeakState::growing : PeakState::complete;
        } else if (auto& pgv = station.motion[Quantity::pgv]; pgv && random() % 4 == 0) {
            *pgv *= std::pow(10.0, test::uniform(random, -1.2, 1.2));
        }
    }
    return inputs;
}

}  // namespace

TEST_CASE("there is no cliff: a change of 10 % in one value moves the highest intensity by less than 0.3") {
    REQUIRE_SHARED_DATA();
    constexpr int trials = 15;
    std::mt19937 random(22);
    double steepest = 0;
    for (const char* folder : {"cases/1990-05-30", "cases/1990-05-30", "data/damaging-europe/19801123-irpinia",
                               "data/damaging-europe/20200322-zagreb"}) {
        const MapInputs real = real_earthquake(folder);
        for (int trial = 0; trial < trials; ++trial) {
            MapInputs inputs = spoilt_at_random(real, random);
            auto& peaks = inputs.observations.stations.front().motion;
            auto& value = peaks[peaks[Quantity::pgv] && random() % 2 == 0 ? Quantity::pgv : Quantity::pga];
            // The value sweeps from a seventh to seven times, and so crosses whatever lies between.
            value = value.value_or(1) / 7;
            double last = highest_intensity_of(inputs);
            for (int step = 0; step < 40; ++step) {
                value = value.value_or(0) * 1.1;
                const double highest = highest_intensity_of(inputs);
                INFO(std::string(folder), ", trial ", trial, ", step ", step);
                CHECK_NEAR(highest, last, 0.3);
                steepest = std::max(steepest, std::abs(highest - last));
                last = highest;
            }
        }
    }
    MESSAGE("the largest change: ", steepest);
}

TEST_CASE("1990's four farthest stations, or its reports from 290 km out, move the highest intensity by at most 0.5") {
    REQUIRE_SHARED_DATA();
    const MapInputs real = real_earthquake("cases/1990-05-30");
    const auto km = [&](const auto& one) { return geodesic_km(one.location, real.event.hypocentre.location); };
    auto [stations, reports] = real.observations;
    std::ranges::sort(stations, std::greater(), km);
    stations.resize(4);
    std::erase_if(reports, [&](const Report& report) { return km(report) < 290; });
    const double alone = highest_intensity_of(observed_by(real, {}));
    CHECK_NEAR(highest_intensity_of(observed_by(real, stations)), alone, 0.5);
    CHECK_NEAR(highest_intensity_of(observed_by(real, {}, reports)), alone, 0.5);
}

TEST_CASE("an instrument counts once, however many senders carry it") {
    REQUIRE_SHARED_DATA();
    MapInputs small = real_earthquake("cases/1990-05-30");
    small.event.magnitude = 4.5;
    const std::vector<Station> one{small.observations.stations.front()};
    const MapInputs thrice =
        observed_by(small, joined_to(joined_to(sent_as(one, "a", 2), sent_as(one, "b", 2)), sent_as(one, "c", 2)));
    CHECK(fit_map(thrice).prediction.mapped().magnitude == 4.5);
    CHECK_NEAR(highest_intensity_of(thrice), highest_intensity_of(observed_by(small, sent_as(one, "a", 2))), 0.05);
}

TEST_CASE(
    "a sender that is ten times off gives way to one that bears the origin out, with the same stations or others") {
    REQUIRE_SHARED_DATA();
    const MapInputs real = real_earthquake("cases/1990-05-30");
    const auto& all = real.observations.stations;
    const std::vector<Station> first(all.begin(), all.begin() + 40);
    for (const auto& sound : {all, std::vector(all.begin() + 40, all.end())}) {
        for (const double factor : {0.1, 10.0}) {
            INFO(sound.size(), " sound stations, and 40 at ", factor, " times");
            CHECK_NEAR(highest_intensity_of(observed_by(real, joined_to(sent_as(first, "off", factor), sound))),
                       highest_intensity_of(observed_by(real, sound)), 0.5);
        }
    }
}

TEST_CASE("the public's answers move the map near them, by at most the bound, and change nothing else") {
    for (const double lie : {-1.5, 1.5}) {
        MapInputs inputs = test::with_stations(test::earthquake(6.9, 95));
        inputs.settings.grid = {26, 46, 120, 61, 31};
        const ShakeMap without = build_map(inputs);
        for (int i = 0; i < 12; ++i) {
            const Location cell{27 + 0.02 * i, 45.6};
            inputs.observations.reports.push_back(
                test::report_at(i % 2 == 0 ? "felt answer" : "felt cell " + std::to_string(i), cell,
                                without.fit.at(Quantity::intensity, cell).value + lie));
        }
        const ShakeMap with = build_map(inputs);
        const auto shift_at = [&](Location place) {
            const auto value_of = [&](const ShakeMap& map) {
                return interpolate(map.lattice(), map.fields.at(Quantity::intensity).value, place);
            };
            CHECK_NEAR(value_of(with), with.fit.at(Quantity::intensity, place).value, 0.01);
            return value_of(with) - value_of(without);
        };
        CHECK_NEAR(shift_at({27.1, 45.6}), std::copysign(0.5, lie), 0.002);
        CHECK_NEAR(shift_at({26, 45}), 0, 0.01);
        CHECK(with.fields.at(Quantity::intensity).sigma == without.fields.at(Quantity::intensity).sigma);
        CHECK(with.fit.prediction.mapped().magnitude == 6.9);
        inputs.event.magnitude.reset();
        inputs.observations.stations.clear();
        CHECK_THROWS_AS(fit_map(inputs), NotMappable);
    }
}

}  // namespace vshake
