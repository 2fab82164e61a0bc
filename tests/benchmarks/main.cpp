#include <fmt/core.h>

#include <thread>

#include "grid/numerics/kernels.hpp"
#include "tests/benchmarks/workload.hpp"

int main(int argc, char** argv) {
    using namespace vshake::benchmark;
    const std::vector<std::pair<std::string, void (*)()>> parts{{"conditioning", measure_conditioning},
                                                                {"publishing", measure_publishing},
                                                                {"geotiffs", measure_geotiffs},
                                                                {"postgres", measure_postgres},
                                                                {"scaling", measure_scaling},
                                                                {"reads", measure_reads},
                                                                {"streams", measure_streams},
                                                                {"memory", measure_memory},
                                                                {"records", measure_records},
                                                                {"live", measure_live},
                                                                {"flood", measure_flood},
                                                                {"reports", measure_reports},
                                                                {"sequence", measure_sequence},
                                                                {"messages", measure_messages},
                                                                {"checks", measure_checks}};
    const std::vector<std::string> chosen(argv + 1, argv + argc);
    for (const auto& name : chosen) {
        if (std::ranges::none_of(parts, [&](const auto& part) { return part.first == name; })) {
            fmt::print(stderr, "Usage: benchmark");
            for (const auto& part : parts) {
                fmt::print(stderr, " [{}]", part.first);
            }
            fmt::print(stderr, "\n");
            return 2;
        }
    }
    fmt::print("{} cores, {}\n", std::thread::hardware_concurrency(), vshake::simd::target_name());
    for (const auto& [name, measure] : parts) {
        if (chosen.empty() || std::ranges::count(chosen, name) > 0) {
            measure();
        }
    }
}
