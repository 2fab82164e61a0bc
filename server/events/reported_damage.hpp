#pragma once

// The places from which the public reports heavy damage. The map may set such reports aside, and no verdict or message
// follows them, so they are kept apart for the county's officers to look into.

#include <string>
#include <vector>

#include "grid/impact/checks.hpp"
#include "server/store/store.hpp"

namespace vshake {

/// Replaces what the event had from vshake's own form, and tells the stream if that changes anything.
void keep_damage_reported_on_form(Store& store, const PlaceIndex& places, const std::string& event_id,
                                  const std::vector<Location>& answers);
/// Does the same for the answers that other services have gathered, in each event where those have changed. It runs
/// apart from publishing, since the public's answers cause no new version of a reviewed map.
void count_damage_reported_elsewhere(Store& store, const PlaceIndex& places);

/// Lists the places that have many such reports and no finding, the most reports first. An empty code means all
/// counties.
std::vector<ReportedPlace> unconfirmed_damage(Store& store, const PlaceIndex& places, const std::string& event_id,
                                              const std::string& county_code, const std::vector<StandingCheck>& checks);

}  // namespace vshake
