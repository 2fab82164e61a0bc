#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/domain/event.hpp"
#include "core/domain/observations.hpp"
#include "tests/support/test_server.hpp"

namespace vshake::benchmark {

/// The reference data's synthetic load case of 150 or 1,500 stations; without that data, one like it.
std::string stations_csv(int count);
/// Synthetic: scattered over the country, and about the prediction for that earthquake.
std::string synthetic_stations_csv(int count, const Event& event);
/// Synthetic: two thirds crowd into 40 towns, and the rest are spread out.
std::string felt_reports_csv(int count);

/// B: the independent oracle's time to condition the default grid on these stations. Without the reference data, it is
/// plain_baseline_ms(). Measured once.
double baseline_ms(int station_count);
/// The project's own plain float64 calculation, on one core. For 1,500 stations, a band of 40 rows is timed and scaled.
double plain_baseline_ms(int station_count);

double median_ms(int runs, const std::function<void(int run)>& body);
void report(const std::string& what, const std::string& measured, const std::string& target, bool is_met);

/// From posting 150 changed stations until every core product has been fetched.
double post_to_served_ms(const test::TestServer& server, int runs, const std::string& stations = stations_csv(150));
/// A line of /proc/<id>/status, such as VmHWM.
double memory_mb(test::TestServer& server, const std::string& field);

void measure_conditioning();
void measure_publishing();
void measure_geotiffs();
void measure_postgres();
void measure_scaling();
void measure_memory();
void measure_reads();
void measure_streams();
void measure_records();
void measure_live();
void measure_flood();
void measure_reports();
void measure_sequence();
void measure_messages();
void measure_checks();

}  // namespace vshake::benchmark
