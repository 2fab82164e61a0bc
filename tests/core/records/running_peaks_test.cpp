#include "core/records/running_peaks.hpp"

#include "core/base/files.hpp"
#include "core/records/measured_station.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/samples.hpp"

namespace vshake {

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
