#include <algorithm>
#include <optional>

#include "core/base/text.hpp"
#include "core/records/measured_station.hpp"
#include "core/records/station_records.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/samples.hpp"
#include "tests/support/synthetic_records.hpp"

namespace vshake {
namespace {

/// The energy of a synthetic burst is a gamma distribution of shape 3 and scale 2 s.
constexpr double burst_d5_95_s = 2 * (6.296 - 0.818);

/// A burst of 100 cm/s2 at 30 s, when the S wave of vrancea_event() comes, and another.
std::vector<double> two_bursts(double later_peak, double later_onset_s) {
    auto values = test::synthetic_shaking(1, 100, 30, 200);
    std::ranges::transform(values, test::synthetic_shaking(2, later_peak, later_onset_s, 200), values.begin(),
                           std::plus());
    return values;
}

UtcTime after_origin(double seconds) {
    return seconds_after(test::vrancea_event().time, seconds);
}

MeasuredStation measured_window(const std::vector<double>& values, const std::optional<Event>& event,
                                std::optional<UtcTime> next_earthquake = std::nullopt,
                                Processing processing = Processing::raw) {
    TraceHeader header = header_of_channel("a", {"XX", "ONE", "", "HNE"});
    header.location = {27.5, 45.7};
    const auto load = [&](const std::optional<Arrivals>&) { return Trace{after_origin(0), 0.01, values, processing}; };
    return measure_station({{header, load}}, event, {}, next_earthquake);
}

std::string codes_of(const MeasuredStation& measured) {
    const Component& component = measured.components.at(0);
    std::vector<std::string> codes;
    for (const auto& warning : component.warnings) {
        codes.push_back(warning.code);
    }
    return component.fault ? component.fault->code : joined(codes, " ");
}

}  // namespace

TEST_CASE("a later earthquake in a record gives neither the peaks nor the durations of this one") {
    for (const auto processing : {Processing::raw, Processing::processed}) {
        for (const double later_peak : {40, 900}) {
            const auto measured = measured_window(two_bursts(later_peak, 150), test::vrancea_event(), {}, processing);
            CHECK(codes_of(measured) == "later_shaking");
            CHECK_NEAR(measured.station.motion[Quantity::pga].value(), 100, 0.5);
            CHECK_NEAR(measured.station.d5_95_s.value(), burst_d5_95_s, 1.5);
        }
    }
}

TEST_CASE("a later earthquake that clips a record does not cost it this one") {
    auto values = two_bursts(900, 150);
    std::ranges::for_each(values, [](double& value) { value = std::clamp(value, -400.0, 400.0); });
    CHECK_NEAR(measured_window(values, test::vrancea_event()).station.motion[Quantity::pga].value(), 100, 0.5);
}

TEST_CASE("a record in which this earthquake is lost in noise does not take a later one's peaks") {
    const auto measured = measured_window(test::synthetic_shaking(2, 100, 150, 200), test::vrancea_event());
    CHECK(codes_of(measured) == "no_signal");
}

TEST_CASE("a second burst of a record stays in it while the rupture may still run") {
    Event great = test::vrancea_event();
    great.magnitude = 8;
    const auto measured = measured_window(two_bursts(300, 75), great);
    CHECK(codes_of(measured).empty());
    CHECK_NEAR(measured.station.motion[Quantity::pga].value(), 300, 1);
}

TEST_CASE("a burst in a record's living coda is warned of, and leaves the durations unmapped") {
    auto values = two_bursts(300, 70);
    for (std::size_t i = 3000; i < 7200; ++i) {
        values[i] += 20 * std::sin(0.2 * static_cast<double>(i));
    }
    const auto measured = measured_window(values, test::vrancea_event());
    CHECK(codes_of(measured) == "mixed_shaking");
    CHECK_FALSE(measured.station.d5_95_s);
}

TEST_CASE("with no origin, a record of two earthquakes is measured whole, with a warning") {
    const auto measured = measured_window(two_bursts(300, 150), std::nullopt);
    CHECK(codes_of(measured) == "mixed_shaking");
    CHECK_NEAR(measured.station.motion[Quantity::pga].value(), 300, 1);
    CHECK_FALSE(measured.station.d5_95_s);
}

TEST_CASE("an aftershock gets its own peaks from a record that holds its main shock") {
    Event aftershock = test::vrancea_event();
    aftershock.time = after_origin(50);
    for (const auto processing : {Processing::raw, Processing::processed}) {
        const auto measured = measured_window(two_bursts(30, 80), aftershock, {}, processing);
        CHECK(codes_of(measured).starts_with("earlier_shaking"));
        CHECK_NEAR(measured.station.motion[Quantity::pga].value(), 30, 0.5);
    }
}

TEST_CASE("a record ends where the next known earthquake begins, and is not refused for it") {
    for (const auto processing : {Processing::raw, Processing::processed}) {
        const auto in_coda = measured_window(two_bursts(900, 55), test::vrancea_event(), after_origin(55), processing);
        CHECK(codes_of(in_coda) == "next_earthquake");
        CHECK_NEAR(in_coda.station.motion[Quantity::pga].value(), 100, 0.5);
        CHECK_NEAR(in_coda.station.d5_95_s.value(), burst_d5_95_s, 1.5);
    }
    const auto shaking = measured_window(two_bursts(900, 38), test::vrancea_event(), after_origin(38));
    CHECK_CONTAINS(joined(warnings_of(shaking), "\n"), "its peaks may be too low");
    CHECK(shaking.station.motion[Quantity::pga].value() < 101);
    CHECK_FALSE(shaking.station.d5_95_s);
    CHECK(codes_of(measured_window(two_bursts(900, 25), test::vrancea_event(), after_origin(25))) == "overtaken");
}

TEST_CASE("a record that stops during the shaking is truncated, even if another earthquake follows") {
    CHECK(codes_of(measured_window(test::synthetic_shaking(1, 100, 36, 42), test::vrancea_event(), after_origin(90))) ==
          "truncated");
}

TEST_CASE("the aftershocks in the Ridgecrest records lengthen no station's duration") {
    REQUIRE_SHARED_DATA();
    auto files = event_files_in(test::shared_path("data/records/ridgecrest-2019"));
    std::erase_if(files, [](const auto& path) { return path.extension() == ".json"; });
    const Event event{"ridgecrest", parse_time("time", "2019-07-06T03:19:53.04Z"), {{-117.599, 35.77}, 8}, 7.1};
    int with_duration = 0;
    for (const auto& station : process_record_files(files, event, {}).stations) {
        INFO(station.code);
        if (station.d5_95_s) {
            ++with_duration;
            // The stations far from the aftershocks give 12 to 20 s from their whole records.
            CHECK_NEAR(*station.d5_95_s, 18, 8);
        }
    }
    CHECK(with_duration == 9);
}

}  // namespace vshake
