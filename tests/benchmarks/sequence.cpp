#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <thread>

#include "tests/benchmarks/workload.hpp"
#include "tests/support/catalogues.hpp"

namespace vshake::benchmark {

void measure_sequence() {
    constexpr int event_count = 2000;
    constexpr int peaks_per_event = 50;
    const test::TestServer server("[grid]\nstep_arcsec = 900\ncolumns = 41\nrows = 27\n");
    std::mt19937 random(1);
    const auto after = [](UtcTime time, double seconds) {
        return time + std::chrono::milliseconds(std::llround(1000 * seconds));
    };
    // Synthetic aftershocks that thin out by Omori's law: half come in the first two hours.
    const auto aftershock = [&](const std::string& id, double share) {
        const double seconds = 600 * (std::pow(1 + 86'400 / 600.0, share) - 1);
        const double magnitude = std::min(6.5, 3.5 + std::exponential_distribution<double>(std::log(10))(random));
        return test::Listed{id,
                            after(test::vrancea_event().time, seconds),
                            std::round(10 * magnitude) / 10,
                            {test::uniform(random, 26.2, 27), test::uniform(random, 45.4, 46)}};
    };
    std::vector<test::Listed> events;
    std::string peaks = "station,lon,lat,pga_cm_s2,time\n";
    for (int i = 0; i < event_count; ++i) {
        // Two seconds and more apart, since closer ones would be double entries.
        events.push_back(aftershock(fmt::format("e{}", i), static_cast<double>(i) / event_count));
        events.back().time += std::chrono::seconds(i);
        for (int station = 0; station < peaks_per_event; ++station) {
            peaks += fmt::format("S{},{},{},{},{}\n", station, 25 + 0.3 * (station % 10),
                                 44.5 + 0.5 * std::floor(station / 10.0), test::uniform(random, 1, 10),
                                 format_time(after(events.back().time, test::uniform(random, 25, 60))));
        }
    }
    server.post("/events", test::fdsn_text(events));
    server.post("/observations", peaks);
    while (server.get_at_root("/metrics").body.find("\nvshake_queue_depth 0") == std::string::npos) {
        std::this_thread::sleep_for(std::chrono::seconds(1));
    }
    const int stored = server.get("/events").json()["total"];
    const int waiting = server.call("GET", "/observations").json()["total"];
    std::vector<double> times_ms;
    for (int run = 0; run < 41; ++run) {
        test::Listed origin = aftershock(fmt::format("new{}", run), run / 41.0);
        origin.agency = run % 2 == 0 ? "NIEP" : "EMSC";
        int status = 0;
        times_ms.push_back(
            median_ms(1, [&](int) { status = server.post("/events", test::fdsn_text({origin})).status; }));
        times_ms.back() = status < 300 ? times_ms.back() : INFINITY;
        server.settled(origin.id);
    }
    std::ranges::sort(times_ms);
    report(fmt::format("A new origin among {} events and {} timed peaks of one day", stored,
                       event_count * peaks_per_event - waiting),
           fmt::format("{:.1f} ms; the slowest of {}, {:.1f} ms", times_ms[times_ms.size() / 2], times_ms.size(),
                       times_ms.back()),
           "50 ms", times_ms.back() < 50 && stored == event_count && waiting == 0);
}

}  // namespace vshake::benchmark
