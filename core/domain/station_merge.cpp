#include "core/domain/station_merge.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "core/base/text.hpp"
#include "core/domain/geodesy.hpp"
#include "core/domain/station_values.hpp"

namespace vshake {
namespace {

/// ESM files some stations under EU, its stand-in for a network that it does not know.
int rank_of_code(std::string_view code) {
    if (without_network(code) == code) {
        return 2;
    }
    return code.starts_with("EU.") ? 1 : 0;
}

bool names_station_better(const Station* a, const Station* b) {
    const auto order = [](const Station& record) {
        return std::tuple(rank_of_code(record.code), std::string_view(record.code), std::string_view(record.source),
                          record.location.lon, record.location.lat, record.motion[Quantity::pga],
                          record.motion[Quantity::pgv]);
    };
    return order(*a) < order(*b);
}

bool belongs_to(const RecordGroup& group, const Station& record) {
    return distance(on_sphere(group.front()->location), on_sphere(record.location)) <= same_station_km &&
           std::ranges::none_of(group, [&](const Station* other) { return other->source == record.source; });
}

void take_larger_values(Station& merged, const Station& record) {
    for (const auto& value : station_values) {
        value.in(merged) = std::max(value.in(merged), value.in(record));  // absent is the smallest
    }
}

}  // namespace

Station merged_record(const RecordGroup& group) {
    if (group.size() == 1) {
        return *group.front();
    }
    Station merged;
    merged.code = group.front()->code;
    merged.location = group.front()->location;
    merged.peak_state = PeakState::growing;
    std::vector<std::string> sources;
    for (const Station* record : group) {
        if (record->fault.empty()) {
            take_larger_values(merged, *record);
            merged.peak_state = std::min(merged.peak_state, record->peak_state);
        }
        if (!record->name.empty() && (merged.name.empty() || merged.name == without_network(merged.code))) {
            merged.name = record->name;
        }
        merged.time = merged.time ? merged.time : record->time;
        merged.vs30_m_s = merged.vs30_m_s ? merged.vs30_m_s : record->vs30_m_s;
        if (!record->source.empty()) {
            sources.push_back(record->source);
        }
        for (auto channel : record->channels) {
            if (!record->source.empty()) {
                channel.name = fmt::format("{} ({})", channel.name, record->source);
            }
            merged.channels.push_back(std::move(channel));
        }
    }
    std::ranges::sort(sources);
    merged.source = shortened(joined(sources, " + "), 290);
    if (!has_any_value(merged)) {
        merged.fault = group.front()->fault;
        merged.peak_state = PeakState::complete;
    }
    return merged;
}

std::string_view without_network(std::string_view code) {
    const auto dot = code.find('.');
    return (dot == 1 || dot == 2) && dot + 1 < code.size() ? code.substr(dot + 1) : code;
}

std::vector<RecordGroup> records_by_instrument(const std::vector<Station>& records) {
    RecordGroup ordered;
    for (const auto& record : records) {
        ordered.push_back(&record);
    }
    std::ranges::sort(ordered, names_station_better);
    std::map<std::string, std::vector<RecordGroup>> groups_by_code;
    for (const Station* record : ordered) {
        auto& groups = groups_by_code[lower_case(without_network(record->code))];
        const auto home = std::ranges::find_if(groups, [&](const auto& group) { return belongs_to(group, *record); });
        (home == groups.end() ? groups.emplace_back() : *home).push_back(record);
    }
    std::vector<RecordGroup> instruments;
    for (auto& entry : groups_by_code) {
        std::ranges::move(entry.second, std::back_inserter(instruments));
    }
    std::ranges::stable_sort(instruments, {},
                             [](const RecordGroup& group) { return std::string_view(group[0]->code); });
    return instruments;
}

std::vector<Station> merge_sources(const std::vector<Station>& records) {
    std::vector<Station> stations;
    std::ranges::transform(records_by_instrument(records), std::back_inserter(stations), merged_record);
    return stations;
}

}  // namespace vshake
