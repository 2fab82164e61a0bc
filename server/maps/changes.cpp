#include "server/maps/changes.hpp"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <map>
#include <string>
#include <string_view>

#include "core/base/json.hpp"
#include "core/formats/geojson_features.hpp"
#include "core/formats/observations_json.hpp"
#include "grid/impact/checks.hpp"

namespace vshake {
namespace {

/// Compares as JSON does, whatever the order of the keys.
bool differ(const Json& before, const Json& after, const char* key) {
    return nlohmann::json(before.value(key, Json())) != nlohmann::json(after.value(key, Json()));
}

void describe_origin(const Json& before, const Json& after, std::vector<Message>& changes) {
    for (const char* field : {"time", "lon", "lat", "depth_km", "magnitude", "magnitude_type", "place", "kind"}) {
        if (differ(before, after, field)) {
            changes.push_back(
                message(std::string(field) + "_changed", to_text(before.at(field)), to_text(after.at(field))));
        }
    }
    if (before.value("rupture", Json()).is_null() != after.value("rupture", Json()).is_null()) {
        changes.push_back(after.value("rupture", Json()).is_null() ? message("rupture_removed")
                                                                   : message("rupture_added"));
    } else if (differ(before, after, "rupture")) {
        changes.push_back(message("rupture_revised"));
    }
}

std::vector<std::string> keys_of(const std::vector<Station>& stations) {
    std::vector<std::string> keys(stations.size());
    std::ranges::transform(stations, keys.begin(), key_of);
    return keys;
}

template <typename Record>
void describe_records(const std::string& list, const std::vector<Record>& before, const std::vector<Record>& after,
                      std::vector<Message>& changes) {
    std::map<std::string, const Record*> unmatched;
    const auto old_keys = keys_of(before);
    for (std::size_t i = 0; i < before.size(); ++i) {
        unmatched[old_keys[i]] = &before[i];
    }
    std::size_t added = 0;
    std::size_t revised = 0;
    const auto new_keys = keys_of(after);
    for (std::size_t i = 0; i < after.size(); ++i) {
        const auto old = unmatched.extract(new_keys[i]);
        added += old ? 0 : 1;
        revised += old && *old.mapped() != after[i] ? 1 : 0;
    }
    for (const auto& [verb, count] :
         {std::pair{"_added", added}, {"_revised", revised}, {"_removed", unmatched.size()}}) {
        if (count > 0) {
            changes.push_back(message(list + verb, count, count == 1 ? "" : "s"));
        }
    }
}

std::vector<Report> take_public_reports(std::vector<Report>& reports) {
    const auto of_public = std::stable_partition(
        reports.begin(), reports.end(), [](const Report& report) { return !is_place_of_the_public(report.place); });
    std::vector<Report> taken(std::make_move_iterator(of_public), std::make_move_iterator(reports.end()));
    reports.erase(of_public, reports.end());
    return taken;
}

void describe_observations(const Json& before, const Json& after, std::vector<Message>& changes) {
    Observations old = before.is_null() ? Observations() : observations_from_json(before.at("observations"));
    Observations latest = observations_from_json(after.at("observations"));
    describe_records("stations", old.stations, latest.stations, changes);
    describe_records("public_reports", take_public_reports(old.reports), take_public_reports(latest.reports), changes);
    describe_records("reports", old.reports, latest.reports, changes);
}

void describe_checks(const Json& before, const Json& after, std::vector<Message>& changes) {
    std::map<std::string, std::array<CheckState, 2>> states;
    for (const Json* inputs : {&before, &after}) {
        for (const auto& check : checks_from_json(member_of(*inputs, "checks"))) {
            states[to_text(to_json(check.place))].at(inputs == &before ? 0 : 1) = check.state;
        }
    }
    if (const auto count =
            std::ranges::count_if(states, [](const auto& one) { return one.second[0] != one.second[1]; })) {
        changes.push_back(message("checks_changed", count));
    }
}

void describe_exclusions(const Json& with, const Json& without, std::string_view code, std::vector<Message>& changes) {
    for (const auto& exclusion : with.items()) {
        if (!without.contains(exclusion.key())) {
            changes.push_back(message(code, exclusion.key()));
        }
    }
}

void describe_method(const Json& before, const Json& after, std::vector<Message>& changes) {
    if (differ(before, after, "settings")) {
        changes.push_back(message("settings_changed"));
    }
    if (differ(before, after, "site_raster_fingerprint")) {
        changes.push_back(message("site_raster_changed"));
    }
    // Format 1 has no hashes to compare.
    for (const char* asset : {"calibration", "region"}) {
        if (!before.at("assets").empty() && differ(before.at("assets"), after.at("assets"), asset)) {
            changes.push_back(message(std::string(asset) + "_changed"));
        }
    }
}

}  // namespace

std::vector<Message> describe_changes(const Json& before, const Json& after) {
    std::vector<Message> changes;
    try {
        const bool is_first = before.is_null();
        if (is_first) {
            changes.push_back(message("first_map"));
        } else {
            describe_origin(before.at("event"), after.at("event"), changes);
        }
        describe_observations(before, after, changes);
        describe_checks(before, after, changes);
        const Json old_exclusions = is_first ? Json::object() : before.at("excluded_stations");
        describe_exclusions(after.at("excluded_stations"), old_exclusions, "station_excluded", changes);
        describe_exclusions(old_exclusions, after.at("excluded_stations"), "station_restored", changes);
        if (!is_first && differ(before, after, "forced_stations")) {
            changes.push_back(message("forced_stations_changed"));
        }
        const std::string old_status = is_first ? "automatic" : before.at("status").get<std::string>();
        if (const auto status = after.at("status").get<std::string>(); status != old_status) {
            changes.push_back(message("now_" + status, old_status));
        }
        if (!is_first) {
            describe_method(before, after, changes);
        }
        if (!changes.empty()) {
            return changes;
        }
    } catch (const std::exception& error) {
        spdlog::warn("a version's changes could not all be described: {}", error.what());
    }
    changes.push_back(message("other_change"));
    return changes;
}

}  // namespace vshake
