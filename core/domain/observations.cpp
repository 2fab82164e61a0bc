#include "core/domain/observations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/input_error.hpp"
#include "core/domain/station_values.hpp"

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

void validate_channels(const std::vector<Channel>& channels) {
    if (channels.size() > max_channels_per_station) {
        throw InputError("channels",
                         fmt::format("number {}; a station may have {}", channels.size(), max_channels_per_station));
    }
    for (const auto& channel : channels) {
        require_plain_text("channel name", channel.name, 300);
        if (channel.amplitudes.size() > max_amplitudes_per_channel) {
            throw InputError("amplitudes", fmt::format("number {}; a channel may have {}", channel.amplitudes.size(),
                                                       max_amplitudes_per_channel));
        }
        for (const auto& amplitude : channel.amplitudes) {
            require_plain_text("amplitude name", amplitude.name, 64);
            require_plain_text("amplitude flag", amplitude.flag, 300);
            if (amplitude.value && !std::isfinite(*amplitude.value)) {
                throw InputError(amplitude.name, "is not a finite number");
            }
        }
    }
}

}  // namespace

bool has_any_value(const Station& station) {
    return std::ranges::any_of(station_values, [&](const auto& value) { return value.in(station).has_value(); });
}

void validate(const Station& station) {
    if (station.code.empty()) {
        throw InputError("station", "is missing; give each station a code");
    }
    require_plain_text("station", station.code, 64);
    require_plain_text("name", station.name, 300);
    require_plain_text("source", station.source, 300);
    validate(station.location);
    require_plain_text("fault", station.fault, 300);
    if (!has_any_value(station) && station.fault.empty()) {
        throw InputError("pga_cm_s2", "is missing, and so is pgv_cm_s; give at least one");
    }
    for (const auto& value : station_values) {
        if (const auto& number = value.in(station); number && value.member == &Station::j_s) {
            require_within(value.name, *number, -value.max, value.max);  // a logarithm: faint shaking is below 0
        } else if (number) {
            require_positive(value.name, *number, value.max);
        }
    }
    if (station.vs30_m_s) {
        require_positive("vs30_m_s", *station.vs30_m_s, max_vs30_m_s);
    }
    validate_channels(station.channels);
}

void validate(const Report& report) {
    require_plain_text("place", report.place, 300);
    validate(report.location);
    require_within("intensity", report.intensity, 1, 12);
    if (report.intensity_sigma) {
        require_positive("intensity_sigma", *report.intensity_sigma, 5);
    }
    if (report.responses) {
        require_positive("responses", *report.responses, 1e7);
    }
    require_plain_text("fault", report.fault, 300);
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

std::string_view name_of(PeakState state) {
    constexpr std::array names{"complete", "provisional", "at_least", "growing"};
    return names.at(static_cast<std::size_t>(state));
}

PeakState parse_peak_state(std::string_view name) {
    for (const auto state : {PeakState::complete, PeakState::provisional, PeakState::at_least, PeakState::growing}) {
        if (name == name_of(state)) {
            return state;
        }
    }
    throw InputError("peak_state", "must be complete, provisional, at_least or growing");
}

}  // namespace vshake
