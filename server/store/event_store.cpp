#include "server/store/event_store.hpp"

#include <algorithm>
#include <array>

#include "core/formats/event_json.hpp"
#include "core/json.hpp"
#include "server/store/database.hpp"

namespace vshake {
namespace {

constexpr std::array<std::string_view, 4> state_names{"pending", "published", "unmapped", "failed"};

std::string select_events(std::string_view rest) {
    return "SELECT document, cancelled, reviewed_revision IS revision, revision, settled_revision, map_state, "
           "map_problem, "
           "build_attempts, attempted_at, owed_since, changed_at FROM events " +
           std::string(rest);
}

constexpr std::string_view matching_filter =
    "WHERE (?1 IS NULL OR time >= ?1) AND (?2 IS NULL OR time <= ?2) AND (?3 IS NULL OR magnitude >= ?3) "
    "AND (?4 IS NULL OR magnitude <= ?4) AND (?5 IS NULL OR kind = ?5) ";

StoredEvent stored_event_in(const Statement& row) {
    StoredEvent stored{event_from_json(Json::parse(row.text(0)))};
    if (row.integer(1) != 0) {
        stored.status = MapStatus::cancelled;
    } else if (row.integer(2) != 0) {
        stored.status = MapStatus::reviewed;
    }
    stored.revision = row.integer(3);
    stored.settled_revision = row.integer(4);
    if (stored.settled_revision >= stored.revision) {
        stored.map_state = static_cast<MapState>(std::ranges::find(state_names, row.text(5)) - state_names.begin());
        stored.map_problem = row.text(6);
    }
    stored.build_attempts = static_cast<int>(row.integer(7));
    stored.attempted_at = row.time(8);
    stored.owed_since = row.time(9);
    stored.changed_at = row.time(10);
    return stored;
}

}  // namespace

std::string_view name_of(MapState state) {
    return state_names.at(static_cast<std::size_t>(state));
}

std::optional<StoredEvent> EventStore::find(const std::string& id) {
    return database_.first(stored_event_in, select_events("WHERE id = ?"), id);
}

std::vector<StoredEvent> EventStore::list(const EventFilter& filter) {
    return database_.list(stored_event_in, select_events(matching_filter) + "ORDER BY time DESC, id LIMIT ?6 OFFSET ?7",
                          filter.start, filter.end, filter.min_magnitude, filter.max_magnitude, filter.kind,
                          filter.limit, filter.offset);
}

std::int64_t EventStore::count(const EventFilter& filter) {
    return database_.integer("SELECT count(*) FROM events " + std::string(matching_filter), filter.start, filter.end,
                             filter.min_magnitude, filter.max_magnitude, filter.kind);
}

void EventStore::save(const Event& event) {
    database_.execute(
        "INSERT INTO events (id, time, magnitude, kind, document) VALUES (?1, ?2, ?3, ?4, ?5) "
        "ON CONFLICT DO UPDATE SET time = ?2, magnitude = ?3, kind = ?4, document = ?5",
        event.id, event.time, event.magnitude, name_of(event.kind), to_text(to_json(event)));
}

void EventStore::mark_changed(const std::string& id) {
    database_.execute(
        "UPDATE events SET owed_since = iif(settled_revision < revision, owed_since, ?1), changed_at = ?1, "
        "revision = revision + 1, build_attempts = 0 WHERE id = ?2",
        now(), id);
}

std::vector<StoredEvent> EventStore::owed() {
    // An event with no magnitude yet may be the large one.
    return database_.list(stored_event_in,
                          select_events("WHERE settled_revision < revision ORDER BY build_attempts > 1, "
                                        "kind <> 'actual', ifnull(magnitude, 6) DESC, owed_since"));
}

void EventStore::set_build_attempts(const std::string& id, int attempts) {
    database_.execute("UPDATE events SET build_attempts = ?, attempted_at = ? WHERE id = ?", attempts, now(), id);
}

void EventStore::settle(const std::string& id, std::int64_t revision, MapState state, const std::string& problem) {
    database_.execute(
        "UPDATE events SET settled_revision = ?, map_state = ?, map_problem = ?, build_attempts = 0, "
        "owed_since = max(owed_since, attempted_at) WHERE id = ?",
        revision, name_of(state), problem, id);
}

}  // namespace vshake
