#include "server/maps/changes.hpp"

#include <fmt/core.h>

#include "core/base/json.hpp"
#include "core/formats/event_json.hpp"

namespace vshake {
namespace {

void describe_origin(const Event& before, const Event& after, Json& changes) {
    const Json old_fields = to_json(before);
    const Json new_fields = to_json(after);
    for (const char* field : {"time", "lon", "lat", "depth_km", "magnitude", "magnitude_type", "place", "kind"}) {
        if (old_fields.at(field) != new_fields.at(field)) {
            changes.push_back(
                fmt::format("{} {} -> {}", field, to_text(old_fields.at(field)), to_text(new_fields.at(field))));
        }
    }
    if (before.rupture != after.rupture) {
        changes.push_back(!before.rupture ? "rupture added" : (after.rupture ? "rupture revised" : "rupture removed"));
    }
}

std::vector<std::string> keys_of(const std::vector<Station>& stations) {
    std::vector<std::string> keys(stations.size());
    std::ranges::transform(stations, keys.begin(), key_of);
    return keys;
}

template <typename Record>
void describe_records(std::string_view noun, const std::vector<Record>& before, const std::vector<Record>& after,
                      Json& changes) {
    std::map<std::string, const Record*> known;
    const auto old_keys = keys_of(before);
    for (std::size_t i = 0; i < before.size(); ++i) {
        known[old_keys[i]] = &before[i];
    }
    std::map<std::string_view, std::size_t> counts;
    const auto new_keys = keys_of(after);
    for (std::size_t i = 0; i < after.size(); ++i) {
        const auto found = known.find(new_keys[i]);
        if (found == known.end() || *found->second != after[i]) {
            ++counts[found == known.end() ? "added" : "revised"];
        }
    }
    for (const auto& [verb, count] : counts) {
        changes.push_back(fmt::format("{} {}{} {}", count, noun, count == 1 ? "" : "s", verb));
    }
}

void describe_exclusions(const MapInputs& with, const MapInputs& without, std::string_view verb, Json& changes) {
    for (const auto& exclusion : with.excluded_stations) {
        if (!without.excluded_stations.contains(exclusion.first)) {
            changes.push_back(fmt::format("station {} {}", exclusion.first, verb));
        }
    }
}

}  // namespace

Json describe_changes(const std::optional<MapInputs>& before, const MapInputs& after) {
    Json changes = Json::array();
    const MapInputs none{after.event, {}, after.settings};
    const MapInputs& old = before ? *before : none;
    if (!before) {
        changes.push_back("first map");
    }
    describe_origin(old.event, after.event, changes);
    describe_records("station", old.observations.stations, after.observations.stations, changes);
    describe_records("report", old.observations.reports, after.observations.reports, changes);
    describe_exclusions(after, old, "excluded", changes);
    describe_exclusions(old, after, "restored", changes);
    if (old.status != after.status) {
        changes.push_back(fmt::format("status {} -> {}", name_of(old.status), name_of(after.status)));
    }
    if (to_json(old.settings) != to_json(after.settings)) {
        changes.push_back("settings changed");
    }
    return changes;
}

}  // namespace vshake
