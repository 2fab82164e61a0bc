#include "core/formats/observation_row.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/domain/station_values.hpp"
#include "core/formats/channels.hpp"
#include "core/formats/degrees.hpp"
#include "core/formats/entry_limit.hpp"
#include "core/formats/values.hpp"

namespace vshake {
namespace {

std::string text_in(const ObservationRow& row, Column column) {
    const auto found = row.find(column);
    return found == row.end() ? "" : found->second.text;
}

std::optional<double> optional_number_in(const ObservationRow& row, Column column, const std::string& field) {
    const auto number = optional_number_of(field, text_in(row, column));
    return number ? std::optional(*number * row.at(column).to_standard_unit) : std::nullopt;
}

Location location_in(const ObservationRow& row) {
    const Location location{degrees_of(Axis::lon, text_in(row, Column::lon)),
                            degrees_of(Axis::lat, text_in(row, Column::lat))};
    if (std::abs(location.lat) > 90 && std::abs(location.lat) <= 180 && std::abs(location.lon) <= 90) {
        throw InputError("lat",
                         fmt::format("is {}; it must be between -90 and 90. Are lon and lat swapped?", location.lat));
    }
    return location;
}

Column column_of_value(std::size_t index) {
    static_assert(static_cast<int>(Column::wood_anderson) - static_cast<int>(Column::first_motion) + 1 ==
                  station_values.size());
    return static_cast<Column>(static_cast<std::size_t>(Column::first_motion) + index);
}

std::string name_in(const ObservationRow& row, std::initializer_list<Column> columns) {
    for (const auto column : columns) {
        if (auto name = text_in(row, column); !name.empty()) {
            std::ranges::replace_if(name, is_control, ' ');  // a tab in a name must not cost the row
            return std::string(trimmed(name));
        }
    }
    return "";
}

std::string fault_in(const ObservationRow& row) {
    const std::string fault = text_in(row, Column::fault);
    return fault.empty() ? flag_text(text_in(row, Column::flag)) : fault;
}

Station station_in(const ObservationRow& row, std::vector<Channel> channels) {
    Station station;
    station.code = station_code_of(text_in(row, Column::network),
                                   text_in(row, row.contains(Column::station) ? Column::station : Column::name));
    station.name = name_in(row, {Column::name, Column::place});
    station.source = text_in(row, Column::source);
    station.location = location_in(row);
    for (std::size_t i = 0; i < station_values.size(); ++i) {
        const auto& value = station_values[i];
        value.in(station) = optional_number_in(row, column_of_value(i), std::string(value.name));
    }
    station.vs30_m_s = optional_number_in(row, Column::vs30, "vs30_m_s");
    if (const auto time = text_in(row, Column::time); !is_blank(time)) {
        station.time = parse_time("time", time);
    }
    station.fault = fault_in(row);
    station.channels = std::move(channels);
    if (!station.channels.empty() && !has_any_value(station) && station.fault.empty()) {
        derive_from_channels(station);
    }
    validate(station);
    return station;
}

Report report_in(const ObservationRow& row) {
    Report report;
    report.place = name_in(row, {Column::place, Column::name, Column::station});
    report.location = location_in(row);
    report.intensity = intensity_of(text_in(row, Column::intensity));
    report.intensity_sigma = optional_number_in(row, Column::intensity_sigma, "intensity_sigma");
    if (const auto responses = optional_number_in(row, Column::responses, "responses")) {
        report.responses = static_cast<int>(require_within("responses", *responses, 1, 1e7));
    }
    report.fault = fault_in(row);
    validate(report);
    return report;
}

bool is_report(const ObservationRow& row) {
    // Any peaks beside such an intensity were computed from it.
    if (is_macroseismic_network(text_in(row, Column::network))) {
        return true;
    }
    bool has_value_column = false;
    for (std::size_t i = 0; i < station_values.size(); ++i) {
        if (!is_blank(text_in(row, column_of_value(i)))) {
            return false;
        }
        has_value_column = has_value_column || row.contains(column_of_value(i));
    }
    return !is_blank(text_in(row, Column::intensity)) ||
           (!has_value_column && (row.contains(Column::intensity) || !row.contains(Column::station)));
}

}  // namespace

void RowReader::read(std::size_t row_number, const ObservationRow& row, std::vector<Channel> channels,
                     PeakState peak_state) {
    try {
        if (channels.empty() && is_report(row)) {
            inputs_.observations.reports.push_back(report_in(row));
        } else {
            Station station = station_in(row, std::move(channels));
            station.peak_state = peak_state;
            add_station(row_number, std::move(station));
        }
    } catch (const InputError& error) {
        refuse(row_number, row, error.field(), error.cause());
    }
}

void RowReader::refuse(std::size_t row_number, const ObservationRow& row, const std::string& field,
                       const std::string& reason) {
    inputs_.refused.push_back(
        {row_number, shortened(name_in(row, {Column::station, Column::place, Column::name})), field, reason});
}

void RowReader::add_station(std::size_t row_number, Station station) {
    auto& stations = inputs_.observations.stations;
    const auto [first, is_new] = stations_seen_.try_emplace(key_of(station), FirstSeen{row_number, stations.size()});
    if (is_new) {
        channel_parts_ += channel_parts_of(station);
        stations.push_back(std::move(station));
    } else if (stations[first->second.index] != station) {
        throw InputError("station", fmt::format("repeats row {} with other values; give each instrument its own code",
                                                first->second.row_number));
    }
}

Inputs RowReader::finish() {
    checked_channel_parts(channel_parts_);
    return std::move(inputs_);
}

}  // namespace vshake
