#include "core/observations.hpp"

#include <fmt/core.h>

#include <map>

#include "core/input_error.hpp"

namespace vshake {
namespace {

template <typename Record>
std::vector<Record> values_of(std::map<std::string, Record>& records) {
    std::vector<Record> values;
    values.reserve(records.size());
    for (auto& entry : records) {
        values.push_back(std::move(entry.second));
    }
    return values;
}

}  // namespace

void validate(const Station& station) {
    if (station.code.empty()) {
        throw InputError("station", "is missing; give each station a code");
    }
    require_plain_text("station", station.code, 64);
    require_plain_text("name", station.name, 300);
    require_plain_text("source", station.source, 300);
    validate(station.location);
    if (!station.pga_cm_s2 && !station.pgv_cm_s) {
        throw InputError("pga_cm_s2", "is missing, and so is pgv_cm_s; give at least one");
    }
    if (station.pga_cm_s2) {
        require_positive("pga_cm_s2", *station.pga_cm_s2, max_pga_cm_s2);
    }
    if (station.pgv_cm_s) {
        require_positive("pgv_cm_s", *station.pgv_cm_s, max_pgv_cm_s);
    }
}

void validate(const Report& report) {
    require_plain_text("place", report.place, 300);
    validate(report.location);
    require_within("intensity", report.intensity, 1, 12);
    if (report.intensity_sigma) {
        require_positive("intensity_sigma", *report.intensity_sigma, 5);
    }
}

void require_within_limits(std::size_t stations, std::size_t reports) {
    if (stations > max_stations_per_event) {
        throw InputError("stations",
                         fmt::format("would number {}; one event may have {}", stations, max_stations_per_event));
    }
    if (reports > max_reports_per_event) {
        throw InputError("reports",
                         fmt::format("would number {}; one event may have {}", reports, max_reports_per_event));
    }
}

std::string key_of(const Station& station) {
    return station.code + '\t' + station.source;
}

std::vector<std::string> keys_of(const std::vector<Report>& reports) {
    std::map<std::string, int> seen;
    std::vector<std::string> keys;
    keys.reserve(reports.size());
    for (const auto& report : reports) {
        const auto site = fmt::format("{}\t{:.5f}\t{:.5f}", report.place, report.location.lon, report.location.lat);
        keys.push_back(fmt::format("{}\t{:06}", site, ++seen[site]));
    }
    return keys;
}

void add_or_replace(Observations& held, const Observations& batch) {
    std::map<std::string, Station> stations;
    std::map<std::string, Report> reports;
    for (const Observations* observations : {static_cast<const Observations*>(&held), &batch}) {
        for (const auto& station : observations->stations) {
            stations.insert_or_assign(key_of(station), station);
        }
        const auto keys = keys_of(observations->reports);
        for (std::size_t i = 0; i < keys.size(); ++i) {
            reports.insert_or_assign(keys[i], observations->reports[i]);
        }
    }
    require_within_limits(stations.size(), reports.size());
    held = {values_of(stations), values_of(reports)};
}

}  // namespace vshake
