#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/location.hpp"
#include "core/time.hpp"

namespace vshake {

inline constexpr double standard_gravity_cm_s2 = 980.665;

/// About twice the largest values ever recorded.
inline constexpr double max_pga_cm_s2 = 8000;
inline constexpr double max_pgv_cm_s = 800;

inline constexpr std::size_t max_stations_per_event = 3000;
inline constexpr std::size_t max_reports_per_event = 3000;

/// What one source says about one instrument. Peaks are of the larger horizontal component.
struct Station {
    std::string code;
    std::string name;
    std::string source;  ///< who sent it; a later record replaces an earlier one of the same code and source
    Location location;
    std::optional<double> pga_cm_s2;
    std::optional<double> pgv_cm_s;
    std::optional<UtcTime> time;  ///< of the peak; lets it wait for its event

    bool operator==(const Station&) const = default;
};

/// An intensity that people observed.
struct Report {
    std::string place;
    Location location;
    double intensity = 0;
    std::optional<double> intensity_sigma;

    bool operator==(const Report&) const = default;
};

struct Observations {
    std::vector<Station> stations;
    std::vector<Report> reports;

    std::size_t size() const { return stations.size() + reports.size(); }
    bool operator==(const Observations&) const = default;
};

/// Each throws InputError naming the first bad field.
void validate(const Station& station);
void validate(const Report& report);

/// Throws InputError if one event cannot have this many.
void require_within_limits(std::size_t stations, std::size_t reports);

/// A record replaces an earlier one with the same key.
std::string key_of(const Station& station);

/// Keys by place and location. Reports that share both within one batch are numbered, so that all are kept.
std::vector<std::string> keys_of(const std::vector<Report>& reports);

/// Adds a batch, replacing records by key. Leaves both lists in key order, whatever the order of arrival.
void add_or_replace(Observations& held, const Observations& batch);

}  // namespace vshake
