#pragma once

// Synthetic inputs.

#include <random>
#include <string>
#include <string_view>

#include "core/domain/event.hpp"
#include "core/domain/observations.hpp"

namespace vshake::test {

inline Event vrancea_event() {
    return {"quake", parse_time("time", "2026-01-01T00:00:00Z"), {{26.6, 45.7}, 110}, 7.2, "Mw"};
}

inline Station station_at(std::string code, Location location, std::optional<double> pga_cm_s2,
                          std::optional<double> pgv_cm_s) {
    Station station;
    station.code = std::move(code);
    station.location = location;
    station.motion[Quantity::pga] = pga_cm_s2;
    station.motion[Quantity::pgv] = pgv_cm_s;
    return station;
}

inline Report report_at(std::string place, Location location, double intensity) {
    Report report;
    report.place = std::move(place);
    report.location = location;
    report.intensity = intensity;
    return report;
}

inline constexpr std::string_view event_json =
    R"({"id": "quake", "time": "2026-01-01T00:00:00Z", "lon": 26.6, "lat": 45.7,
    "depth_km": 110, "magnitude": 7.2, "magnitude_type": "Mw"})";

inline std::string event_named(std::string_view id) {
    std::string json(event_json);
    return json.replace(json.find("quake"), 5, id);
}

inline constexpr std::string_view stations_csv =
    "station,name,lon,lat,pga_cm_s2,pgv_cm_s\n"
    "BUC,București,26.1,44.43,120,14\n"
    "FOC,Focșani,27.18,45.7,210,22\n"
    "IAS,Iași,27.6,47.15,80,7\n";

/// The default region at a tenth of the resolution, for tests that are not about the grid.
inline constexpr std::string_view coarse_grid_toml = "[grid]\nstep_arcsec = 300\ncolumns = 123\nrows = 81\n";
inline constexpr std::string_view two_minute_grid_toml = "[grid]\nstep_arcsec = 120\ncolumns = 307\nrows = 202\n";

inline double uniform(std::mt19937& random, double min, double max) {
    return std::uniform_real_distribution<double>(min, max)(random);
}

}  // namespace vshake::test
