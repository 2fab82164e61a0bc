#include "core/formats/observation_row.hpp"

#include <fmt/core.h>

#include "core/input_error.hpp"
#include "core/text.hpp"

namespace vshake {
namespace {

std::string text_in(const ObservationRow& row, Column column) {
    const auto found = row.find(column);
    return found == row.end() ? "" : found->second.text;
}

std::optional<double> optional_number_in(const ObservationRow& row, Column column, const std::string& field) {
    const auto text = text_in(row, column);
    if (text.empty()) {
        return std::nullopt;
    }
    if (const auto number = parse_number(text)) {
        return *number * row.at(column).to_standard_unit;
    }
    throw InputError(field, fmt::format("is {}; it must be a number", in_quotes(text)));
}

double number_in(const ObservationRow& row, Column column, const std::string& field) {
    if (const auto number = optional_number_in(row, column, field)) {
        return *number;
    }
    throw InputError(field, "is missing; add it");
}

Location location_in(const ObservationRow& row) {
    return {number_in(row, Column::lon, "lon"), number_in(row, Column::lat, "lat")};
}

Station station_in(const ObservationRow& row) {
    Station station;
    station.code = text_in(row, Column::station);
    station.name = text_in(row, Column::name);
    station.source = text_in(row, Column::source);
    station.location = location_in(row);
    station.pga_cm_s2 = optional_number_in(row, Column::pga, "pga_cm_s2");
    station.pgv_cm_s = optional_number_in(row, Column::pgv, "pgv_cm_s");
    if (const auto time = text_in(row, Column::time); !time.empty()) {
        station.time = parse_time("time", time);
    }
    validate(station);
    return station;
}

std::string name_in(const ObservationRow& row) {
    for (const auto column : {Column::station, Column::place, Column::name}) {
        if (auto name = text_in(row, column); !name.empty()) {
            return name;
        }
    }
    return "";
}

Report report_in(const ObservationRow& row) {
    Report report{name_in(row), location_in(row), number_in(row, Column::intensity, "intensity"),
                  optional_number_in(row, Column::intensity_sigma, "intensity_sigma")};
    validate(report);
    return report;
}

bool is_report(const ObservationRow& row) {
    const bool has_peak = !text_in(row, Column::pga).empty() || !text_in(row, Column::pgv).empty();
    return !has_peak && (!text_in(row, Column::intensity).empty() || !row.contains(Column::station));
}

}  // namespace

std::optional<Heading> parse_heading(std::string_view text) {
    static const std::map<std::string, Column> columns{{"station", Column::station},
                                                       {"name", Column::name},
                                                       {"source", Column::source},
                                                       {"place", Column::place},
                                                       {"lon", Column::lon},
                                                       {"lat", Column::lat},
                                                       {"pga_cm_s2", Column::pga},
                                                       {"pgv_cm_s", Column::pgv},
                                                       {"time", Column::time},
                                                       {"intensity", Column::intensity},
                                                       {"intensity_sigma", Column::intensity_sigma}};
    const auto name = lower_case(trimmed(text));
    if (const auto found = columns.find(name); found != columns.end()) {
        return Heading{found->second};
    }
    if (name.starts_with("pga") || name.starts_with("pgv")) {
        throw InputError(shortened(text), "has no known unit; name the column pga_cm_s2 or pgv_cm_s");
    }
    return std::nullopt;
}

void RowReader::read(std::size_t row_number, const ObservationRow& row) {
    try {
        if (is_report(row)) {
            inputs_.observations.reports.push_back(report_in(row));
        } else {
            add_station(row_number, station_in(row));
        }
    } catch (const InputError& error) {
        refuse(row_number, row, error.field(), error.cause());
    }
}

void RowReader::refuse(std::size_t row_number, const ObservationRow& row, const std::string& field,
                       const std::string& reason) {
    inputs_.refused.push_back({row_number, shortened(name_in(row)), field, reason});
}

void RowReader::add_station(std::size_t row_number, Station station) {
    auto& stations = inputs_.observations.stations;
    const auto [first, is_new] = stations_seen_.try_emplace(key_of(station), FirstSeen{row_number, stations.size()});
    if (is_new) {
        stations.push_back(std::move(station));
    } else if (stations[first->second.index] != station) {
        throw InputError("station", fmt::format("repeats row {} with other values; give each instrument its own code",
                                                first->second.row_number));
    }
}

}  // namespace vshake
