#include "server/store/exercise_store.hpp"

#include "core/base/json.hpp"
#include "core/formats/observations_json.hpp"
#include "server/store/database.hpp"

namespace vshake {
namespace {

ScheduledStation scheduled_station_in(const Statement& row) {
    return {observations_from_json(Json::parse(row.text(0))).stations.at(0), row.text(1)};
}

}  // namespace

void ExerciseStore::schedule(const std::string& event_id, UtcTime due, const Station& station) {
    database_.execute("INSERT INTO scheduled_stations VALUES (?, ?, ?)", due, event_id, to_text(to_json(station)));
}

std::optional<UtcTime> ExerciseStore::next_due() {
    return database_.first([](const Statement& row) { return row.time(0); },
                           "SELECT due FROM scheduled_stations ORDER BY due LIMIT 1");
}

std::vector<ScheduledStation> ExerciseStore::take_due(UtcTime time) {
    std::vector<ScheduledStation> due;
    database_.transaction(
        [&] {
            due = database_.list(scheduled_station_in,
                                 "DELETE FROM scheduled_stations WHERE due <= ? RETURNING document, event_id", time);
        },
        false);
    return due;
}

}  // namespace vshake
