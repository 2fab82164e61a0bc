#include <algorithm>
#include <complex>

#include "core/base/json.hpp"
#include "core/records/oscillator.hpp"
#include "core/records/record_json.hpp"
#include "core/records/screening.hpp"
#include "core/records/series.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/samples.hpp"
#include "tests/support/synthetic_records.hpp"

namespace vshake {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;

/// Of amplitude 1 at 100 Hz. It swells and fades so slowly that an oscillator is always in its steady state.
Trace swelling_tone(double frequency_hz, Processing processing) {
    Trace trace{std::nullopt, 0.01, std::vector<double>(40'000), processing};
    for (std::size_t i = 0; i < trace.samples.size(); ++i) {
        const double time_s = static_cast<double>(i) * trace.step_s;
        trace.samples[i] = std::sin(two_pi * frequency_hz * time_s) * std::pow(std::sin(two_pi * time_s / 800), 2);
    }
    return trace;
}

Json measured_columns(const std::string& text, const ColumnOptions& options) {
    const std::vector files{record_file_in_memory("record.txt", text)};
    const auto catalogue = list_records(files, options);
    REQUIRE(catalogue.stations.size() == 1);
    return to_json(measure_station(catalogue.stations.begin()->second, std::nullopt, {}), {}, Curves::included);
}

std::string incerc_1977_columns() {
    const Json north = Json::parse(test::read_shared("data/records/incerc-1977/ns_min.json"));
    const Json east = Json::parse(test::read_shared("data/records/incerc-1977/ew_min.json"));
    std::string text = "NS EW\n";
    for (std::size_t i = 0; i < std::min(north.size(), east.size()); ++i) {
        text += fmt::format("{} {}\n", north[i].front().get<double>(), east[i].front().get<double>());
    }
    return text;
}

}  // namespace

TEST_CASE("an oscillator under a steady tone has its analytic response") {
    for (const double tone_hz : {0.5, 2.03, 7.1}) {
        const GroundMotion motion = ground_motion_of(swelling_tone(tone_hz, Processing::processed), {});
        const std::vector<double> natural_hz{0.25, 0.5, 1, 2.03, 4, 7.1, 16};
        for (const auto& response : oscillator_responses(motion, natural_hz)) {
            INFO(tone_hz, " Hz on an oscillator of ", response.frequency_hz, " Hz");
            const double ratio = tone_hz / response.frequency_hz;
            const double pseudo = 1 / std::abs(std::complex(1 - ratio * ratio, 0.1 * ratio));
            const double absolute = pseudo * std::abs(std::complex(1.0, 0.1 * ratio));
            // Straight lines between the samples of a tone lose (pi f dt)^2 / 3 of it.
            const double tolerance = 0.005 + std::pow(two_pi / 2 * tone_hz * 0.01, 2) / 3;
            CHECK_NEAR(response.pseudo_acceleration_cm_s2 / pseudo, 1, tolerance);
            CHECK_NEAR(response.absolute_acceleration_cm_s2 / absolute, 1, tolerance);
            if (ratio < 5) {
                CHECK_NEAR(response.absolute_velocity_cm_s * two_pi * tone_hz / absolute, 1, tolerance);
            }
            // The mean of sin^4 is 3/8, over 400 s.
            CHECK_NEAR(response.squared_acceleration_cm2_s3 / (absolute * absolute * 75), 1, 2 * tolerance);
        }
    }
}

TEST_CASE("an oscillator overshoots a sudden steady push as theory says") {
    const GroundMotion push{std::nullopt, 0.01, std::vector(500, 1.0), std::vector(500, 0.0)};
    const std::vector<double> one_hz{1};
    CHECK_NEAR(oscillator_responses(push, one_hz)[0].pseudo_acceleration_cm_s2,
               1 + std::exp(-two_pi / 2 * 0.05 / std::sqrt(1 - 0.0025)), 1e-4);
}

TEST_CASE("the Wood-Anderson simulation has its analytic response") {
    for (const double tone_hz : {0.2, 1.25, 3.1}) {
        const double ratio = tone_hz * 0.8;
        const double ground_mm = 10 / std::pow(two_pi * tone_hz, 2);
        const double drawn_mm =
            ground_mm * 2080 * ratio * ratio / std::abs(std::complex(1 - ratio * ratio, 1.4 * ratio));
        const auto trace_mm =
            wood_anderson_trace_mm(ground_motion_of(swelling_tone(tone_hz, Processing::processed), {}));
        CHECK_NEAR(peak_to_peak(trace_mm) / (2 * drawn_mm), 1, 0.005);
    }
    CHECK(peak_to_peak(std::vector<double>{0, 5, 1, -1, 2, -4, 0}) == 6);
}

TEST_CASE("the record filter has a Butterworth gain, shifts nothing, and removes a trend") {
    for (const double tone_hz : {0.07, 0.1, 0.2, 2.0}) {
        Trace raw = swelling_tone(tone_hz, Processing::raw);
        const auto tone = raw.samples;
        for (std::size_t i = 0; i < tone.size(); ++i) {
            raw.samples[i] += 50 + 1e-3 * static_cast<double>(i);
        }
        const auto filtered = ground_motion_of(raw, {}).acceleration_cm_s2;
        const double gain = 1 / (1 + std::pow(0.1 / tone_hz, 8));
        double worst = 0;
        for (std::size_t i = 19'700; i < 20'300; ++i) {
            worst = std::max(worst, std::abs(filtered[i] - gain * tone[i]));
        }
        CHECK(worst < 0.01);
    }
}

TEST_CASE("a processed record is not filtered again, and one that does not say is filtered only if it drifts") {
    Trace trace{std::nullopt, 0.01, test::synthetic_shaking(1, 100), Processing::unstated};
    CHECK(ground_motion_of(trace, {}).acceleration_cm_s2 == trace.samples);
    const double pgv_cm_s =
        peak_of(ground_motion_of({std::nullopt, 0.01, trace.samples, Processing::raw}, {}).velocity_cm_s);
    std::ranges::for_each(trace.samples, [](double& value) { value += 1; });
    CHECK_NEAR(peak_of(ground_motion_of(trace, {}).velocity_cm_s) / pgv_cm_s, 1, 1e-6);
    trace.processing = Processing::processed;
    CHECK(ground_motion_of(trace, {}).acceleration_cm_s2 == trace.samples);
}

TEST_CASE("a steady tone has the Arias intensity and the durations of its formula") {
    std::string text = "# unit: m/s2\n# dt: 0.01\nNS\n";
    for (int i = 0; i <= 2000; ++i) {
        text += fmt::format("{:.5f}\n", std::cos(two_pi * i / 50));
    }
    const Json tone = measured_columns(text, {}).at("components").at(0);
    CHECK_NEAR(tone.at("pgv_cm_s"), 100 / (two_pi * 2), 0.03);
    CHECK_NEAR(tone.at("arias_m_s"), two_pi / 4 / 9.80665 * 10, 1e-3);
    CHECK_NEAR(tone.at("d5_75_s"), 14, 0.02);
    CHECK_NEAR(tone.at("d5_95_s"), 18, 0.02);
    CHECK_NEAR(tone.at("j_a"), std::log2(10) / 2 + 6.75, 0.01);
    CHECK_NEAR(tone.at("corner_period_s"), 0.5, 0.01);
}

TEST_CASE("the Bucharest 1977 and Mexico City 1985 records give an independent calculation's intensities") {
    REQUIRE_SHARED_DATA();
    const Json incerc = measured_columns(incerc_1977_columns(), {"cm/s2", 0.005});
    const Json sct = measured_columns(test::read_shared("data/records/sct-1985/sct190985.txt"),
                                      {"g", std::nullopt, 1, {"NS", "EW", "UP"}});
    const auto check = [](const Json& got, double j_s, double j_a, double band_j_s, double band_j_d, double d5_95_s) {
        CHECK_NEAR(got.at("j_s"), j_s, 0.03);
        CHECK_NEAR(got.at("j_a"), j_a, 0.03);
        CHECK_NEAR(got.at("j_f"), j_a, 0.03);
        CHECK_NEAR(got.at("full_band").at("j_s"), band_j_s, 0.03);
        CHECK_NEAR(got.at("full_band").at("j_d"), band_j_d, 0.03);
        CHECK_NEAR(got.at("full_band").at("j_f"), band_j_d, 0.1);
        CHECK_NEAR(got.at("d5_95_s"), d5_95_s, 0.02 * d5_95_s);
        CHECK(got.at("filtered") == false);
    };
    check(incerc.at("components").at(0), 8.41, 7.99, 8.65, 8.05, 16.6);
    check(incerc.at("components").at(1), 7.65, 7.67, 7.98, 7.70, 26.2);
    check(sct.at("components").at(0), 8.56, 8.26, 7.93, 8.35, 70.8);
    check(sct.at("components").at(1), 9.18, 8.71, 8.72, 8.80, 36.9);
    // Both horizontals, from Table 6 of Sandi's paper.
    CHECK_NEAR(incerc.at("j_s"), 8.09, 0.05);
    CHECK_NEAR(incerc.at("j_a"), 7.85, 0.05);
    CHECK_NEAR(incerc.at("full_band").at("j_s"), 8.37, 0.05);
    CHECK_NEAR(incerc.at("d5_95_s"), std::sqrt(16.6 * 26.2), 0.4);
    double mean_q = 0;
    for (const auto& band : incerc.at("octave_bands")) {
        mean_q += std::pow(4, band.at("j_d").get<double>()) / 6;
    }
    CHECK_NEAR(std::log2(mean_q) / 2, incerc.at("full_band").at("j_d"), 0.01);
}

TEST_CASE("screening passes sound shaking, and finds clipping or a spike added to it") {
    std::mt19937 random(6);
    const auto fault_of = [](const Trace& trace) { return test::input_error_of([&] { screen(trace, {}); }); };
    for (unsigned seed = 0; seed < 40; ++seed) {
        INFO("seed ", seed);
        const double peak = std::pow(10, test::uniform(random, -1, 3));
        const Trace sound{std::nullopt, 0.01, test::synthetic_shaking(seed, peak, 10, 50), Processing::raw};
        CHECK(fault_of(sound) == "(no error)");

        Trace clipped = sound;
        const double limit = peak * test::uniform(random, 0.2, 0.7);
        std::ranges::for_each(clipped.samples, [&](double& value) { value = std::clamp(value, -limit, limit); });
        CHECK_CONTAINS(fault_of(clipped), "clipped");

        Trace spiked = sound;
        spiked.samples.at(1 + random() % 4998) += peak * test::uniform(random, 2, 20);
        CHECK_CONTAINS(fault_of(spiked), "spike");
    }
}

TEST_CASE("a smooth pulse is a glitch only if the ground never gives its velocity back") {
    const auto fault_with = [](double length_s, int half_cycles) {
        Trace trace{std::nullopt, 0.01, test::synthetic_shaking(1, 50, 10, 50), Processing::raw};
        for (int i = 0; i < half_cycles * length_s * 100; ++i) {
            trace.samples.at(1500 + i) += 400 * std::sin(std::numbers::pi * i / (length_s * 100));
        }
        return test::input_error_of([&] { screen(trace, {}); });
    };
    for (const double length_s : {0.3, 1.0, 3.0}) {
        INFO(length_s, " s");
        CHECK_CONTAINS(fault_with(length_s, 1), "spike: has a glitch");
        // One cycle of acceleration is the fling of the ground beside a fault.
        CHECK(fault_with(length_s, 2) == "(no error)");
    }
}

}  // namespace vshake
