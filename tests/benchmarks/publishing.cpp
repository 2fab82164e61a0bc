#include <fmt/core.h>

#include <array>
#include <numeric>

#include "core/formats/event_json.hpp"
#include "core/formats/inputs.hpp"
#include "grid/numerics/parallel.hpp"
#include "grid/products/core_products.hpp"
#include "tests/benchmarks/workload.hpp"
#include "tests/support/postgres_server.hpp"

namespace vshake::benchmark {
namespace {

/// Past its self-test, with one map made.
std::unique_ptr<test::TestServer> warm_server(std::string_view settings_toml) {
    auto server = std::make_unique<test::TestServer>(settings_toml);
    test::eventually(
        [&] { return test::http_request("GET", server->url() + "/readyz").json().value("self_test", "") == "passed"; });
    server->post("/events?wait=true", test::event_json);
    return server;
}

}  // namespace

void measure_publishing() {
    const double baseline = baseline_ms(150);
    Event small = test::vrancea_event();
    small.magnitude = 4.8;
    for (const auto& [event, stations] :
         {std::pair{test::vrancea_event(), stations_csv(150)}, {small, synthetic_stations_csv(150, small)}}) {
        const auto server = warm_server("");
        server->post("/events?wait=true", to_text(to_json(event)));
        const double time_ms = post_to_served_ms(*server, 31, stations);
        report(fmt::format("From 150 stations of Mw {} to all served", event.magnitude.value()),
               fmt::format("{:.0f} ms, B/{:.1f}", time_ms, baseline / time_ms), "B/8", time_ms <= baseline / 8);
        fmt::print("  the last build, by stage, in ms: {}\n",
                   server->get("/events/quake/maps/latest/info.json").json()["timings_ms"].dump());
    }
    const auto server = warm_server("");
    const double dense_ms = post_to_served_ms(*server, 5, stations_csv(1500));
    report("From 1,500 stations to all served",
           fmt::format("{:.0f} ms, {:.2f} B of 150", dense_ms, dense_ms / baseline), "1 B", dense_ms <= baseline);
    fmt::print("  the last build, by stage, in ms: {}\n",
               server->get("/events/quake/maps/latest/info.json").json()["timings_ms"].dump());
}

void measure_geotiffs() {
    const ShakeMap map = build_map({test::vrancea_event(), read_inputs(stations_csv(150)).observations});
    const auto time_ms = [&](GeotiffWriter write, std::size_t& bytes) {
        return median_ms(15, [&](int) {
            std::array<std::size_t, core_quantities.size()> sizes{};
            parallel_for(sizes.size(), [&](std::size_t i) {
                const Quantity quantity = core_quantities.at(i);
                sizes.at(i) = write(map.lattice(), map.fields.at(quantity), info_of(quantity), {map.event()}).size();
            });
            bytes = std::reduce(sizes.begin(), sizes.end());
        });
    };
    std::size_t own_bytes = 0;
    std::size_t gdal_bytes = 0;
    const double own_ms = time_ms(make_geotiff, own_bytes);
    const double gdal_ms = time_ms(make_geotiff_with_gdal, gdal_bytes);
    report("Three GeoTIFFs by cog_writer.cpp, and by GDAL",
           fmt::format("{:.0f} ms, {} kB; {:.0f} ms, {} kB", own_ms, own_bytes / 1000, gdal_ms, gdal_bytes / 1000),
           "twice as fast", 2 * own_ms <= gdal_ms);
}

void measure_postgres() {
    test::PostgresServer database;
    const double sqlite_ms = post_to_served_ms(*warm_server(""), 15);
    const double postgres_ms =
        post_to_served_ms(*warm_server("[store]\nurl = '" + database.url_of("benchmark") + "'\n"), 15);
    report("The same on a local PostgreSQL, with no standby",
           fmt::format("{:.0f} ms, {:.2f} times SQLite", postgres_ms, postgres_ms / sqlite_ms), "1.5",
           postgres_ms <= 1.5 * sqlite_ms);
}

void measure_scaling() {
    const double usual_ms = post_to_served_ms(*warm_server(""), 9);
    const double larger_ms =
        post_to_served_ms(*warm_server("[grid]\nstep_arcsec = 9.487\ncolumns = 3871\nrows = 2543\n"), 5);
    report("Ten times the nodes", fmt::format("{:.0f} ms, {:.1f} times the time", larger_ms, larger_ms / usual_ms),
           "about 10", larger_ms <= 11 * usual_ms);

    const double baseline = baseline_ms(150);
    const auto server = warm_server("");
    server->post("/events/quake/observations?wait=true", stations_csv(150));
    const std::string reports = felt_reports_csv(10'000);
    const double time_ms = median_ms(1, [&](int) { server->post("/events/quake/observations?wait=true", reports); });
    const double peak_mb = memory_mb(*server, "VmHWM");
    report("10,000 felt reports and 150 stations",
           fmt::format("{:.0f} ms, {:.1f} B; {:.0f} MB", time_ms, time_ms / baseline, peak_mb), "5 B; 1,000 MB",
           time_ms < 5 * baseline && peak_mb < 1000 && server->settled("quake")["latest_map"]["version"] == 3);
}

void measure_memory() {
    const auto server = warm_server("");
    post_to_served_ms(*server, 100);  // fills the cache of products
    const double early_mb = memory_mb(*server, "VmRSS");
    post_to_served_ms(*server, 900);
    const double late_mb = memory_mb(*server, "VmRSS");
    const double peak_mb = memory_mb(*server, "VmHWM");
    report("Memory after 100 and 1,000 versions",
           fmt::format("{:.0f} and {:.0f} MB; at most {:.0f} MB", early_mb, late_mb, peak_mb), "300 MB; no growth",
           peak_mb < 300 && late_mb < 1.1 * early_mb);
}

}  // namespace vshake::benchmark
