#include "server/store/event_store.hpp"

#include <algorithm>
#include <array>

#include "core/base/json.hpp"
#include "core/formats/event_json.hpp"
#include "server/store/database.hpp"

namespace vshake {
namespace {

constexpr std::array<std::string_view, 4> state_names{"pending", "published", "unmapped", "failed"};

std::string select_events(std::string_view rest) {
    return "SELECT document, cancelled_by, coalesce(reviewed_revision, -1) = revision, revision, settled_revision, "
           "map_state, map_problem, build_attempts, attempted_at, owed_since, changed_at, created, founder_entry, "
           "superseded_by, urgent_revision FROM events " +
           std::string(rest);
}

constexpr std::array<std::string_view, 3> canceller_names{"", "source", "operator"};

constexpr std::string_view matching_filter =
    "WHERE (?1 IS NULL OR time >= ?1) AND (?2 IS NULL OR time <= ?2) AND (?3 IS NULL OR magnitude >= ?3) AND (?4 IS "
    "NULL OR magnitude <= ?4) AND (?5 IS NULL OR kind = ?5) AND (?6 IS NULL OR coalesce((SELECT max_intensity FROM "
    "versions WHERE event_id = events.id ORDER BY number DESC LIMIT 1), 12) >= ?6) ";

StoredEvent stored_event_in(const Statement& row) {
    StoredEvent stored{event_from_json(Json::parse(row.text(0)))};
    stored.cancelled_by =
        static_cast<Canceller>(std::ranges::find(canceller_names, row.text(1)) - canceller_names.begin());
    stored.founder = row.text(12);
    stored.superseded_by = row.text(13);
    if (stored.cancelled_by != Canceller::nobody || !stored.superseded_by.empty()) {
        stored.status = MapStatus::cancelled;
    } else if (row.integer(2) != 0) {
        stored.status = MapStatus::reviewed;
    }
    stored.revision = row.integer(3);
    stored.settled_revision = row.integer(4);
    stored.owes_only_checks = stored.settled_revision < stored.revision && stored.settled_revision >= row.integer(14);
    if (stored.settled_revision >= stored.revision) {
        stored.map_state = static_cast<MapState>(std::ranges::find(state_names, row.text(5)) - state_names.begin());
        stored.map_problem = row.text(6);
    }
    stored.build_attempts = static_cast<int>(row.integer(7));
    stored.attempted_at = row.time(8);
    stored.owed_since = row.time(9);
    stored.changed_at = row.time(10);
    stored.created = row.time(11);
    return stored;
}

/// A review stands while the reviewed revision is the latest, so keeping it means raising both.
void raise_revision(Database& database, const std::string& id, bool is_urgent, bool keeps_review) {
    database.execute(
        "UPDATE events SET owed_since = CASE WHEN settled_revision < revision THEN owed_since ELSE ?1 END, changed_at "
        "= ?1, revision = revision + 1, reviewed_revision = reviewed_revision + ?4, urgent_revision = CASE WHEN ?3 = 1 "
        "THEN revision + 1 ELSE urgent_revision END, build_attempts = 0 WHERE id = ?2",
        database.now(), id, is_urgent, keeps_review ? 1 : 0);
}

}  // namespace

std::string_view name_of(MapState state) {
    return state_names.at(static_cast<std::size_t>(state));
}

std::optional<StoredEvent> EventStore::find(const std::string& id) {
    if (!is_valid_event_id(id)) {
        return std::nullopt;  // it may hold bytes that PostgreSQL refuses
    }
    return database_.first(
        stored_event_in, select_events("WHERE id = coalesce((SELECT event_id FROM aliases WHERE alias = ?1), ?1)"), id);
}

std::optional<StoredEvent> EventStore::find_survivor(const std::string& id) {
    auto stored = find(id);
    return stored && !stored->superseded_by.empty() ? find(stored->superseded_by) : stored;
}

std::optional<std::string> EventStore::entry_named(const std::string& id) {
    return is_valid_event_id(id) ? database_.first(first_text,
                                                   "SELECT entry FROM aliases WHERE alias = ?1 UNION ALL SELECT "
                                                   "founder_entry FROM events WHERE id = ?1",
                                                   id)
                                 : std::nullopt;
}

std::vector<StoredEvent> EventStore::superseded_by(const std::string& id) {
    return database_.list(stored_event_in, select_events("WHERE superseded_by = ? ORDER BY id"), id);
}

std::vector<StoredEvent> EventStore::actual_between(UtcTime first, UtcTime last) {
    // A test for equality would have SQLite read the index of survivors, and not that of times.
    return database_.list(
        stored_event_in,
        select_events("WHERE kind = 'actual' AND length(superseded_by) = 0 AND time BETWEEN ? AND ? ORDER BY time, id"),
        first, last);
}

std::vector<StoredEvent> EventStore::standing_between(UtcTime first, UtcTime last) {
    auto events = actual_between(first, last);
    std::erase_if(events, [](const StoredEvent& stored) { return stored.status == MapStatus::cancelled; });
    return events;
}

std::vector<StoredEvent> EventStore::known_since(UtcTime time) {
    return database_.list(
        stored_event_in,
        select_events("WHERE kind = 'actual' AND cancelled_by IS NULL AND superseded_by = '' AND created >= ? ORDER BY "
                      "coalesce(magnitude, 6) DESC"),
        time);
}

std::vector<StoredEvent> EventStore::list(const EventFilter& filter) {
    return database_.list(stored_event_in, select_events(matching_filter) + "ORDER BY time DESC, id LIMIT ?7 OFFSET ?8",
                          filter.start, filter.end, filter.min_magnitude, filter.max_magnitude, filter.kind,
                          filter.min_intensity, filter.limit, filter.offset);
}

std::int64_t EventStore::count(const EventFilter& filter) {
    return database_.integer("SELECT count(*) FROM events " + std::string(matching_filter), filter.start, filter.end,
                             filter.min_magnitude, filter.max_magnitude, filter.kind, filter.min_intensity);
}

void EventStore::save(const StoredEvent& stored) {
    const Event& event = stored.event;
    database_.execute(
        "INSERT INTO events (id, time, magnitude, kind, document, created, founder_entry, cancelled_by, superseded_by) "
        "VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, nullif(?8, ''), ?9) ON CONFLICT (id) DO UPDATE SET time = ?2, magnitude = "
        "?3, kind = ?4, document = ?5, cancelled_by = nullif(?8, ''), superseded_by = ?9",
        event.id, event.time, event.magnitude, name_of(event.kind), to_text(to_json(event)), database_.now(),
        stored.founder, canceller_names.at(static_cast<std::size_t>(stored.cancelled_by)), stored.superseded_by);
}

void EventStore::mark_changed(const std::string& id) {
    raise_revision(database_, id, /*is_urgent=*/true, /*keeps_review=*/false);
}

void EventStore::mark_changed_by_the_public(const std::string& id) {
    if (find(id).value().status != MapStatus::reviewed) {
        mark_changed(id);
    }
}

void EventStore::mark_changed_keeping_review(const std::string& id, bool is_urgent) {
    raise_revision(database_, id, is_urgent, /*keeps_review=*/true);
}

void EventStore::mark_reviewed(const std::string& id) {
    database_.execute("UPDATE events SET reviewed_revision = revision WHERE id = ?", id);
}

bool EventStore::add_alias(const std::string& id, const std::string& alias, const std::string& entry) {
    return database_.execute(
               "INSERT INTO aliases SELECT ?1, ?2, ?3 WHERE NOT EXISTS (SELECT 1 FROM events WHERE id = ?1) ON "
               "CONFLICT DO NOTHING",
               alias, id, entry) > 0;
}

std::vector<std::string> EventStore::take_aliases(const std::string& entry) {
    return database_.list(first_text, "DELETE FROM aliases WHERE entry = ? RETURNING alias", entry);
}

std::map<std::string, std::vector<std::string>> EventStore::aliases_of_each(const std::vector<std::string>& ids) {
    std::map<std::string, std::vector<std::string>> aliases;
    for (auto& [alias, id] :
         database_.list_among([](const Statement& row) { return std::pair(row.text(0), row.text(1)); },
                              "SELECT alias, event_id FROM aliases WHERE event_id IN ({}) UNION SELECT id, "
                              "superseded_by FROM events WHERE superseded_by IN ({}) ORDER BY 1",
                              ids)) {
        aliases[id].push_back(std::move(alias));
    }
    return aliases;
}

std::map<std::string, std::string> EventStore::all_aliases() {
    return database_.text_map(
        "SELECT alias, event_id FROM aliases UNION ALL SELECT id, superseded_by FROM events WHERE superseded_by > ''");
}

std::vector<StoredEvent> EventStore::owed() {
    // An event with no magnitude yet may be the large one.
    return database_.list(stored_event_in,
                          select_events("WHERE settled_revision < revision ORDER BY build_attempts > 1, kind <> "
                                        "'actual', coalesce(magnitude, 6) DESC, owed_since"));
}

std::int64_t EventStore::failed_count() {
    return database_.integer(
        "SELECT count(*) FROM events WHERE map_state = 'failed' AND settled_revision = revision AND cancelled_by IS "
        "NULL");
}

void EventStore::set_build_attempts(const std::string& id, int attempts) {
    database_.execute("UPDATE events SET build_attempts = ?, attempted_at = ? WHERE id = ?", attempts, database_.now(),
                      id);
}

void EventStore::settle(const std::string& id, std::int64_t revision, MapState state, const std::string& problem) {
    database_.execute(
        "UPDATE events SET settled_revision = ?, map_state = ?, map_problem = ?, build_attempts = 0, owed_since = CASE "
        "WHEN owed_since > attempted_at THEN owed_since ELSE attempted_at END WHERE id = ?",
        revision, name_of(state), problem, id);
}

}  // namespace vshake
