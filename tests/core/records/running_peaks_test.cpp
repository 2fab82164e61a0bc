#include "core/records/running_peaks.hpp"

#include <random>

#include "core/base/files.hpp"
#include "core/records/measured_station.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/samples.hpp"
#include "tests/support/synthetic_records.hpp"

namespace vshake {
namespace {

/// Gives the running PGA of one channel whose shaking starts at 10 s, once `count` samples have come; or 0 for none.
double running_pga_cm_s2(std::vector<double> samples, std::size_t count) {
    const Location site{27.18, 45.7};
    Event event = test::vrancea_event();
    event.hypocentre = {site, 20};
    const Arrivals arrivals = arrivals_at(site, event, {});
    samples.resize(count);
    Trace trace{seconds_after(arrivals.earliest_p, -10), 0.01, std::move(samples), Processing::raw};
    TraceHeader header;
    header.orientation = Orientation::horizontal;
    header.location = site;
    const auto station = running_peaks({{header, [&](const auto&) { return trace; }}}, arrivals, {});
    return station ? station->motion[Quantity::pga].value_or(0) : 0;
}

}  // namespace

TEST_CASE("the start of a jagged glitch is no running peak, even if it crosses zero") {
    for (unsigned seed = 0; seed < 12; ++seed) {
        std::mt19937 random(seed);
        auto samples = test::synthetic_shaking(seed, 100, 10, 30);
        for (std::size_t i = 2000; i < 2060; ++i) {
            samples[i] += test::uniform(random, -150, 1000);
        }
        for (std::size_t count = 2002; count < 2060; count += 4) {
            INFO("seed ", seed, ", ", count, " samples");
            CHECK(running_pga_cm_s2(samples, count) < 110);
        }
    }
}

TEST_CASE("a peak of sound shaking is a running peak as soon as its swing has ended") {
    for (unsigned seed = 0; seed < 12; ++seed) {
        const auto samples = test::synthetic_shaking(seed, 100, 10, 30);
        const auto peak = std::ranges::max_element(samples, {}, [](double value) { return std::abs(value); });
        const auto past_zero = std::find_if(peak, samples.end(), [&](double value) { return value * *peak < -10; });
        INFO("seed ", seed);
        CHECK_NEAR(running_pga_cm_s2(samples, past_zero - samples.begin() + 2), 100, 5);
    }
}

TEST_CASE("a glitch is no running peak, wherever the stream has got to") {
    const std::string text = read_file(test::source_path("tests/faults/glitch-taken-as-peak/record.txt"));
    const std::vector files{record_file_in_memory("record.txt", text)};
    const RecordCatalogue catalogue = list_records(files);
    Event event = test::vrancea_event();
    event.hypocentre = {{27.18, 45.7}, 40};
    const Arrivals arrivals = arrivals_at({27.18, 45.7}, event, {});
    std::vector<std::pair<TraceHeader, Trace>> whole;
    for (const auto& listed : catalogue.stations.at("XX.TEST")) {
        whole.emplace_back(listed.header, listed.load(std::nullopt));
        // The shaking starts at 10 s, and the glitches at 18.7 s and 25.7 s.
        whole.back().second.start = seconds_after(arrivals.earliest_p, -10);
    }
    for (std::size_t count = 1850; count < 2800; count += count < 1960 ? 3 : 37) {
        std::vector<ListedTrace> traces;
        for (auto [header, trace] : whole) {
            trace.samples.resize(count);
            traces.push_back({header, [trace = trace](const auto&) { return trace; }});
        }
        INFO(count, " samples");
        CHECK_NEAR(running_peaks(traces, arrivals, {}).value().motion[Quantity::pga].value(), 150, 15);
    }
}

}  // namespace vshake
