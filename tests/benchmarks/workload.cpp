#include "tests/benchmarks/workload.hpp"

#include <fmt/core.h>

#include "core/base/files.hpp"
#include "core/base/stopwatch.hpp"
#include "grid/prediction/prediction.hpp"
#include "grid/products/core_products.hpp"

namespace vshake::benchmark {
namespace {

Location scattered_place(std::mt19937& random) {
    return {test::uniform(random, 21.5, 29.5), test::uniform(random, 43.7, 48.2)};
}

double normal(std::mt19937& random, double sigma) {
    return std::normal_distribution<double>(0, sigma)(random);
}

}  // namespace

std::string stations_csv(int count) {
    if (const auto file = test::shared_path(fmt::format("cases/load/stations-{}.csv", count));
        std::filesystem::exists(file)) {
        return read_file(file);
    }
    return synthetic_stations_csv(count, test::vrancea_event());
}

std::string synthetic_stations_csv(int count, const Event& event) {
    const Prediction prediction(event, {});
    std::mt19937 random(count);
    std::string text = "station,lon,lat,pga_cm_s2,pgv_cm_s\n";
    for (int i = 0; i < count; ++i) {
        const Location place = scattered_place(random);
        const auto peak = [&](Quantity quantity) {
            return std::pow(10, prediction.at(quantity, place) + normal(random, 0.2));
        };
        text += fmt::format("S{},{:.4f},{:.4f},{:.4g},{:.4g}\n", i, place.lon, place.lat, peak(Quantity::pga),
                            peak(Quantity::pgv));
    }
    return text;
}

std::string felt_reports_csv(int count) {
    const Prediction prediction(test::vrancea_event(), {});
    std::mt19937 random(count);
    std::vector<Location> towns(40);
    std::ranges::generate(towns, [&] { return scattered_place(random); });
    std::string text = "place,lon,lat,intensity\n";
    for (int i = 0; i < count; ++i) {
        const Location town = towns[random() % towns.size()];
        const Location place = i % 3 == 0 ? scattered_place(random)
                                          : Location{town.lon + normal(random, 0.05), town.lat + normal(random, 0.04)};
        text += fmt::format("R{},{:.4f},{:.4f},{:.1f}\n", i, place.lon, place.lat,
                            std::clamp(prediction.at(Quantity::intensity, place) + normal(random, 0.4), 1.0, 12.0));
    }
    return text;
}

double baseline_ms(int station_count) {
    static std::map<int, double> measured;
    if (measured.contains(station_count)) {
        return measured.at(station_count);
    }
    const auto oracle = test::shared_path("reference/reference_map.py");
    if (!std::filesystem::exists(oracle)) {
        return measured[station_count] = plain_baseline_ms(station_count);
    }
    std::vector<double> times_ms(station_count > 150 ? 1 : 5);
    std::ranges::generate(times_ms, [&] {
        return 1000 *
               std::stod(
                   test::run({"env", "-u", "OPENBLAS_CORETYPE", "-u", "OPENBLAS_L2_SIZE", "OPENBLAS_NUM_THREADS=1",
                              "/usr/bin/python3", oracle, test::shared_path("cases/load/event.json"),
                              test::shared_path(fmt::format("cases/load/stations-{}.csv", station_count)), "--time"})
                       .output);
    });
    std::ranges::sort(times_ms);
    fmt::print("B, the oracle, for {} stations: {:.0f} ms\n", station_count, times_ms[times_ms.size() / 2]);
    return measured[station_count] = times_ms[times_ms.size() / 2];
}

double median_ms(int runs, const std::function<void(int)>& body) {
    std::vector<double> times_ms(runs);
    for (int run = 0; run < runs; ++run) {
        const Stopwatch stopwatch;
        body(run);
        times_ms[run] = stopwatch.elapsed().count();
    }
    std::ranges::sort(times_ms);
    return times_ms[runs / 2];
}

void report(const std::string& what, const std::string& measured, const std::string& target, bool is_met) {
    fmt::print("{:46} {:44} {:6} {}\n", what, measured, is_met ? "met" : "MISSED", target);
    std::fflush(stdout);
}

double post_to_served_ms(const test::TestServer& server, int runs, const std::string& stations) {
    static int posts = 0;
    return median_ms(runs, [&](int) {
        // The value of one more station changes, so that each post makes a version.
        const auto body = stations + fmt::format("LAST,26,45,{},15\n", 150 + 0.01 * ++posts);
        const int version =
            server.post("/events/quake/observations?wait=true", body).json().at("latest_map").at("version");
        for (const auto name : core_product_names) {
            if (server.get(fmt::format("/events/quake/maps/{}/{}", version, name)).status != 200) {
                throw std::runtime_error("a product was not served");
            }
        }
    });
}

double memory_mb(test::TestServer& server, const std::string& field) {
    const std::string status = read_file(fmt::format("/proc/{}/status", server.process().id()));
    return std::stod(status.substr(status.find(field + ':') + field.size() + 1)) / 1024;
}

}  // namespace vshake::benchmark
