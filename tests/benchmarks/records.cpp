#include <fstream>
#include <stdexcept>
#include <thread>

#include "core/base/stopwatch.hpp"
#include "tests/benchmarks/workload.hpp"
#include "tests/support/process.hpp"
#include "tests/support/synthetic_records.hpp"

namespace vshake::benchmark {
namespace {

/// 0 once the process has ended.
double high_water_mb(int process_id) {
    std::ifstream status(fmt::format("/proc/{}/status", process_id));
    double kilobytes = 0;
    for (std::string word; status >> word;) {
        if (word == "VmHWM:") {
            status >> kilobytes;
        }
    }
    return kilobytes / 1024;
}

}  // namespace

void measure_records() {
    const test::TemporaryFolder folder;
    unsigned written = 0;
    std::vector<double> peaks_mb;
    double elapsed_ms = 0;
    for (const unsigned count : {15U, 150U}) {
        for (; written < count; ++written) {
            const std::string code = fmt::format("S{}", written);
            folder.write(code + ".mseed", test::synthetic_station_miniseed(code, 100, written));
            folder.write(code + ".xml", test::synthetic_station_xml(code, {27.5, 45.7}));
        }
        const Stopwatch stopwatch;
        test::Process process({test::program_path(), "record", folder.path(), "--json", "--strict"});
        double peak_mb = 0;
        while (process.is_running()) {
            peak_mb = std::max(peak_mb, high_water_mb(process.id()));
            std::this_thread::sleep_for(std::chrono::milliseconds(5));
        }
        if (process.wait() != 0) {
            throw std::runtime_error("vshake record failed: " + process.errors());
        }
        elapsed_ms = stopwatch.elapsed().count();
        peaks_mb.push_back(peak_mb);
    }
    report("Records of 150 stations, 3 x 120 s at 100 Hz", fmt::format("{:.0f} ms", elapsed_ms), "2000 ms",
           elapsed_ms <= 2000);
    report("Their memory, for 15 and for 150 stations", fmt::format("{:.0f} and {:.0f} MB", peaks_mb[0], peaks_mb[1]),
           "within 10 %", peaks_mb[1] <= 1.1 * peaks_mb[0]);
}

}  // namespace vshake::benchmark
