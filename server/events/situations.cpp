#include "server/events/situations.hpp"

#include <algorithm>
#include <utility>

#include "core/base/json.hpp"
#include "core/domain/quantity.hpp"
#include "core/formats/geojson_features.hpp"
#include "server/events/documents.hpp"
#include "server/news/briefing.hpp"

namespace vshake {
namespace {

/// If a version from an earlier release states no level, the level is derived from its intensity.
DamageLevel level_in(const Json& name, double intensity) {
    return name.is_string() ? level_named(name.get<std::string>()) : presumed_level(intensity);
}

void judge_whole_map(const Json& map, const Json& basis, Situation& situation) {
    const Json& verdict = member_of(map, "verdict");
    situation.intensity = basis.at("max_intensity");
    situation.degree = basis.at("max_degree");
    situation.level = level_in(member_of(verdict, "level"), situation.degree);
    if (const Json& unconfirmed = member_of(verdict, "unconfirmed"); !unconfirmed.is_null()) {
        situation.observed_level = level_named(text_of(unconfirmed, "observed_level"));
    }
    std::optional<DamageLevel> worst;
    for (const auto& county : situation.county_levels) {
        worst = std::max(worst, std::optional(county.second));
    }
    situation.level_in_romania = worst < situation.level ? worst : std::nullopt;
}

void judge_counties(const Json& basis, Situation& situation) {
    DamageLevel observed = DamageLevel::none;
    for (const auto& code : situation.counties) {
        const DamageLevel level = situation.county_levels.at(code);
        const Json& held = member_of(member_of(basis, "observed_levels"), code.c_str());
        situation.level = std::max(situation.level, level);
        observed = std::max(observed, held.is_null() ? level : level_named(held.get<std::string>()));
        situation.intensity = std::max(situation.intensity, basis.at("county_intensities").at(code).get<double>());
    }
    situation.degree = degree_of(situation.intensity);
    if (observed < situation.level) {
        situation.observed_level = observed;
    }
    if (situation.counties.size() > 1) {
        situation.followed_counties = situation.counties;
    }
}

}  // namespace

Situation situation_for(const SubscriberSettings& subscriber, const Json& event, const Json& briefing) {
    const Json& map = event.at("latest_map");
    const MapLabel label = label_of_document(event, Language::english);
    const auto warns = [&](std::string_view code) {
        return std::ranges::count(label.warnings, code, &Warning::code) > 0;
    };
    Situation situation{.event = label.event, .status = parse_map_status(text_of(map, "status"))};
    // If a map stamped as cancelled is still to be published, the cancellation is announced only with that map.
    situation.is_cancelled = label.status == MapStatus::cancelled &&
                             (situation.status == MapStatus::cancelled || event.at("map_state") != "pending");
    situation.is_unmapped = !event.at("map_problem").is_null();
    situation.has_failed = event.at("map_state") == "failed";
    situation.is_growing = situation.status == MapStatus::automatic && warns("still_growing");
    situation.has_observations = std::ranges::none_of(label.warnings, means_no_observations);
    situation.has_findings = warns("findings");

    const Json basis = alert_basis_of(map);
    for (const auto& county : basis.at("county_intensities").items()) {
        situation.county_levels[county.key()] =
            level_in(member_of(member_of(map, "county_levels"), county.key().c_str()), county.value());
    }
    // If one of the subscriber's counties has no place on the map, the whole map is judged instead. Silence would be
    // taken for an all-clear.
    if (subscriber.counties.empty() || !std::ranges::all_of(subscriber.counties, [&](const std::string& code) {
            return situation.county_levels.contains(code);
        })) {
        judge_whole_map(map, basis, situation);
    } else {
        situation.counties = subscriber.counties;
        judge_counties(basis, situation);
    }
    if (!briefing.is_null()) {
        add_briefing(briefing, subscriber, situation);
    }
    return situation;
}

}  // namespace vshake
