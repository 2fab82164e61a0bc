#include "server/store/schema.hpp"

#include <fmt/core.h>
#include <spdlog/spdlog.h>

#include <array>
#include <regex>

#include "core/base/text.hpp"

namespace vshake {
namespace {

constexpr std::int64_t application_id = 0x5653484B;  // "VSHK"

/// Step n takes the schema from version n to n + 1. A released step is never edited: add another.
/// Times are milliseconds since 1970. Documents are JSON, in the public formats of docs/inputs.md.
constexpr std::array migrations{R"sql(
CREATE TABLE events (
    id                TEXT PRIMARY KEY,
    time              INTEGER NOT NULL,
    magnitude         REAL,
    kind              TEXT NOT NULL,
    document          TEXT NOT NULL,
    created           INTEGER NOT NULL,
    cancelled_by      TEXT CHECK (cancelled_by IN ('source', 'operator')),
    posted_directly   INTEGER NOT NULL DEFAULT 0,  -- so no source's withdrawal cancels it
    rupture_attached  INTEGER NOT NULL DEFAULT 0,  -- so an origin with no rupture keeps it
    -- Counts changes of the inputs. A map is owed while settled_revision is behind.
    revision          INTEGER NOT NULL DEFAULT 0,
    settled_revision  INTEGER NOT NULL DEFAULT 0,
    reviewed_revision INTEGER,
    map_state         TEXT NOT NULL DEFAULT 'pending',
    map_problem       TEXT NOT NULL DEFAULT '',
    build_attempts    INTEGER NOT NULL DEFAULT 0,
    attempted_at      INTEGER NOT NULL DEFAULT 0,
    owed_since        INTEGER NOT NULL DEFAULT 0,
    changed_at        INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE INDEX events_by_time ON events (time);
CREATE INDEX events_owed ON events (id) WHERE settled_revision < revision;

CREATE TABLE observations (
    event_id TEXT NOT NULL REFERENCES events (id),
    list     TEXT NOT NULL CHECK (list IN ('stations', 'reports')),
    key      TEXT NOT NULL,
    document TEXT NOT NULL,
    PRIMARY KEY (event_id, list, key)
) STRICT, WITHOUT ROWID;

CREATE TABLE versions (
    event_id TEXT NOT NULL REFERENCES events (id),
    number   INTEGER NOT NULL,
    created  INTEGER NOT NULL,
    status   TEXT NOT NULL,
    pruned   INTEGER NOT NULL DEFAULT 0,
    digest   TEXT NOT NULL,  -- summary, warnings and changes, for lists
    hashes   TEXT NOT NULL,  -- SHA-256 of each core product, by name
    info     TEXT NOT NULL,  -- info.json, whose timings no rebuild repeats
    inputs   BLOB NOT NULL,  -- gzipped: the event, observations and settings that made it
    PRIMARY KEY (event_id, number)
) STRICT;

CREATE TABLE aliases (
    alias    TEXT PRIMARY KEY,
    event_id TEXT NOT NULL REFERENCES events (id)
) STRICT;
CREATE INDEX aliases_by_event ON aliases (event_id);

-- The latest origin from each source.
CREATE TABLE solutions (
    event_id  TEXT NOT NULL REFERENCES events (id),
    source    TEXT NOT NULL,
    agency    TEXT NOT NULL,
    time      INTEGER NOT NULL,
    updated   INTEGER,
    received  INTEGER NOT NULL,
    withdrawn INTEGER NOT NULL,
    document  TEXT NOT NULL,
    PRIMARY KEY (event_id, source)
) STRICT;
CREATE INDEX solutions_by_time ON solutions (time);

-- Peaks that came with a time and no event.
CREATE TABLE timed_peaks (
    key      TEXT NOT NULL,
    time     INTEGER NOT NULL,
    received INTEGER NOT NULL,
    event_id TEXT REFERENCES events (id),
    document TEXT NOT NULL,
    PRIMARY KEY (time, key)
) STRICT;
CREATE INDEX timed_peaks_by_event ON timed_peaks (event_id, key);

-- Synthetic stations of exercises, until they are due.
CREATE TABLE scheduled_stations (
    due      INTEGER NOT NULL,
    event_id TEXT NOT NULL REFERENCES events (id),
    document TEXT NOT NULL
) STRICT;

-- Traces and spectra, for display.
CREATE TABLE records (
    event_id TEXT NOT NULL REFERENCES events (id),
    station  TEXT NOT NULL,
    document TEXT NOT NULL,
    PRIMARY KEY (event_id, station)
) STRICT;

-- For one event, or for origin times in a range. The latest rule that applies wins.
CREATE TABLE station_rules (
    id       INTEGER PRIMARY KEY,
    station  TEXT NOT NULL,
    excludes INTEGER NOT NULL,
    event_id TEXT REFERENCES events (id),
    first    INTEGER,
    last     INTEGER,
    reason   TEXT NOT NULL
) STRICT;

CREATE TABLE actions (
    id       INTEGER PRIMARY KEY,
    time     INTEGER NOT NULL,
    actor    TEXT NOT NULL,
    action   TEXT NOT NULL,
    event_id TEXT NOT NULL,
    detail   TEXT NOT NULL
) STRICT;

CREATE TABLE outbox (
    id           INTEGER PRIMARY KEY AUTOINCREMENT,
    subscriber   TEXT NOT NULL,
    event_id     TEXT NOT NULL,
    created      INTEGER NOT NULL,
    failures     INTEGER NOT NULL DEFAULT 0,
    next_attempt INTEGER NOT NULL DEFAULT 0,
    body         TEXT NOT NULL
) STRICT;

-- Small values that must outlive a restart: how far a feed, a watched file, a subscriber or the mirror has got.
CREATE TABLE bookmarks (
    topic TEXT NOT NULL,
    key   TEXT NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (topic, key)
) STRICT;

CREATE TABLE facilities (
    id       INTEGER PRIMARY KEY CHECK (id = 1),
    document TEXT NOT NULL
) STRICT;

CREATE TABLE notices (
    id       INTEGER PRIMARY KEY AUTOINCREMENT,
    type     TEXT NOT NULL,
    document TEXT NOT NULL
) STRICT;

CREATE TABLE tokens (
    name    TEXT PRIMARY KEY,
    role    TEXT NOT NULL,
    sha256  TEXT NOT NULL,
    created INTEGER NOT NULL,
    revoked INTEGER
) STRICT;
)sql",
                                R"sql(
-- What many versions share: calibrations, site rasters and regions. Each is gzipped, under its SHA-256.
CREATE TABLE assets (
    sha256  TEXT PRIMARY KEY,
    content BLOB NOT NULL
) STRICT;

-- The id in full, as the source writes it; '' if only the short one in the document is known.
ALTER TABLE solutions ADD COLUMN source_id TEXT NOT NULL DEFAULT '';
ALTER TABLE solutions ADD COLUMN founder INTEGER NOT NULL DEFAULT 0;
ALTER TABLE solutions ADD COLUMN typed_other INTEGER NOT NULL DEFAULT 0;
ALTER TABLE solutions ADD COLUMN arrival INTEGER NOT NULL DEFAULT 0;  -- the order within its event
ALTER TABLE versions ADD COLUMN max_intensity REAL;
UPDATE solutions SET founder = json_extract(document, '$.id') = event_id, arrival = rowid;  -- SQLite only
UPDATE versions SET max_intensity = json_extract(digest, '$.summary.max_intensity');  -- SQLite only

-- A rule that does not exclude its station may force it in.
ALTER TABLE station_rules ADD COLUMN forces INTEGER NOT NULL DEFAULT 0;

-- Answers to the public form. The key is a hash of the form's random id, so that a repeat replaces the first.
CREATE TABLE felt_answers (
    key      TEXT PRIMARY KEY,
    time     INTEGER NOT NULL,
    document TEXT NOT NULL,
    received INTEGER NOT NULL
) STRICT;
CREATE INDEX felt_answers_by_arrival ON felt_answers (received);

-- What feeds and the watched folder offered and vshake did not use, and the alarms that were raised.
CREATE TABLE remarks (
    topic    TEXT NOT NULL,
    key      TEXT NOT NULL,
    time     INTEGER NOT NULL,
    document TEXT NOT NULL,
    PRIMARY KEY (topic, key)
) STRICT;
CREATE INDEX remarks_by_time ON remarks (topic, time);
)sql",
                                R"sql(
-- From here on, solutions and observations are facts, and their event_id only says where association last put them.
-- The columns are those of Solution and ObservationFact, and their enumerations are stored by number.
ALTER TABLE solutions RENAME TO old_solutions;
DROP INDEX solutions_by_time;
CREATE TABLE solutions (
    entry               TEXT PRIMARY KEY,
    document            TEXT NOT NULL,
    source              TEXT NOT NULL DEFAULT '',
    agency              TEXT NOT NULL DEFAULT '',
    source_id           TEXT NOT NULL DEFAULT '',
    ids                 TEXT NOT NULL DEFAULT '',  -- each between spaces; empty if an earlier schema stored it
    inlet               INTEGER NOT NULL,
    sender              TEXT NOT NULL DEFAULT '',
    history             INTEGER NOT NULL DEFAULT 0,
    updated             INTEGER,
    received            INTEGER NOT NULL,
    first_arrival       INTEGER NOT NULL DEFAULT 0,
    arrival             INTEGER NOT NULL,
    withdrawn           INTEGER NOT NULL DEFAULT 0,
    typed_other         INTEGER NOT NULL DEFAULT 0,
    non_earthquake_type TEXT NOT NULL DEFAULT '',
    qualifies           INTEGER NOT NULL DEFAULT 1,
    largest_magnitude   REAL NOT NULL DEFAULT 0,
    same_as             TEXT NOT NULL DEFAULT '',
    decision            INTEGER NOT NULL DEFAULT 0,
    decision_arrival    INTEGER NOT NULL DEFAULT 0,
    decision_event      TEXT NOT NULL DEFAULT '',
    merged_into         TEXT NOT NULL DEFAULT '',
    merged_into_origin  TEXT NOT NULL DEFAULT '',
    rupture_event       TEXT NOT NULL DEFAULT '',
    rupture_arrival     INTEGER NOT NULL DEFAULT 0,
    event_id            TEXT NOT NULL,
    time                INTEGER NOT NULL
) STRICT;
CREATE INDEX solutions_by_time ON solutions (time);
CREATE INDEX solutions_by_event ON solutions (event_id);
INSERT INTO solutions (entry, document, source, agency, source_id, inlet, sender, updated, received, arrival, withdrawn,
                       typed_other, event_id, time)
    SELECT event_id || '/' || source, document, source, agency, source_id,
           CASE WHEN source IN (SELECT key FROM bookmarks WHERE topic = 'feed') THEN 2 ELSE 0 END, source, updated,
           received, arrival, withdrawn, typed_other, event_id, time
    FROM old_solutions;

-- An event's id stays with its founder, the solution that it was made from.
ALTER TABLE events ADD COLUMN founder_entry TEXT NOT NULL DEFAULT '';
ALTER TABLE events ADD COLUMN superseded_by TEXT NOT NULL DEFAULT '';
CREATE INDEX events_by_survivor ON events (superseded_by);
UPDATE events SET founder_entry = coalesce(
    (SELECT event_id || '/' || source FROM old_solutions
     WHERE event_id = events.id AND (founder = 1 OR events.posted_directly = 0) ORDER BY founder DESC, arrival LIMIT 1),
    '/' || id);
-- An origin that was posted directly becomes a solution too, and the latest one, so that it goes on standing.
INSERT INTO solutions (entry, document, inlet, received, arrival, same_as, event_id, time)
    SELECT '/' || id, document, 3, created, 1000000000,
           CASE WHEN founder_entry = '/' || id THEN '' ELSE founder_entry END, id, time
    FROM events WHERE posted_directly = 1 OR founder_entry = '/' || id;
UPDATE solutions SET first_arrival = (SELECT created FROM events WHERE id = event_id);
UPDATE solutions SET rupture_arrival = 1000000001, rupture_event = (SELECT document FROM events WHERE id = event_id)
    WHERE entry IN (SELECT founder_entry FROM events WHERE rupture_attached = 1);
-- An event is confirmed if it was reviewed, or was restored after every source had withdrawn it.
UPDATE solutions SET decision = 1 WHERE entry IN (
    SELECT founder_entry FROM events WHERE cancelled_by IS NULL AND (
        id IN (SELECT event_id FROM versions WHERE status = 'reviewed') OR
        id NOT IN (SELECT event_id FROM solutions WHERE withdrawn = 0)));
UPDATE solutions SET decision = 2, decision_event = (SELECT document FROM events WHERE id = event_id)
    WHERE event_id IN (SELECT id FROM events WHERE cancelled_by = 'operator');
UPDATE solutions SET decision_arrival = (SELECT changed_at FROM events WHERE id = event_id) WHERE decision > 0;
ALTER TABLE events DROP COLUMN posted_directly;
ALTER TABLE events DROP COLUMN rupture_attached;
DROP TABLE old_solutions;

-- An alias follows the solution that brought it.
ALTER TABLE aliases ADD COLUMN entry TEXT NOT NULL DEFAULT '';
CREATE INDEX aliases_by_entry ON aliases (entry);
UPDATE aliases SET entry = coalesce(
    (SELECT min(solutions.entry) FROM solutions WHERE solutions.event_id = aliases.event_id AND
         substr(document, 1, length(alias) + 8) = '{"id":"' || alias || '"'),
    (SELECT founder_entry FROM events WHERE id = aliases.event_id));

ALTER TABLE observations RENAME TO old_observations;
CREATE TABLE observations (
    event_id   TEXT NOT NULL,
    list       TEXT NOT NULL CHECK (list IN ('stations', 'reports')),
    key        TEXT NOT NULL,
    address    TEXT NOT NULL,
    sender     TEXT NOT NULL,
    precedence INTEGER NOT NULL,
    arrival    INTEGER NOT NULL,
    time       INTEGER,
    lon        REAL NOT NULL,
    lat        REAL NOT NULL,
    document   TEXT NOT NULL,
    PRIMARY KEY (event_id, list, key, address, sender)
) STRICT, WITHOUT ROWID;
CREATE UNIQUE INDEX observations_by_address ON observations (address, list, key, sender);
CREATE INDEX observations_by_time ON observations (time) WHERE time IS NOT NULL;
-- What has no known address stays with its event's founder, unless it is only the copy of a timed peak.
INSERT INTO observations
    SELECT event_id, list, key, founder_entry, '', 1, 0, NULL, 0, 0, stored.document
    FROM old_observations AS stored JOIN events ON id = event_id
    WHERE list = 'reports' OR (SELECT count(*) FROM timed_peaks WHERE timed_peaks.event_id = stored.event_id AND
        timed_peaks.key = stored.key AND timed_peaks.document = stored.document) = 0;
INSERT INTO observations
    SELECT coalesce(event_id, ''), 'stations', key, '@' || time, '', 0, received, time,
           json_extract(document, '$.lon'), json_extract(document, '$.lat'),  -- SQLite only
           (document::json ->> 'lon')::float8, (document::json ->> 'lat')::float8,  -- PostgreSQL only
           document
    FROM timed_peaks;
DROP TABLE old_observations;
DROP TABLE timed_peaks;

ALTER TABLE records RENAME TO old_records;
CREATE TABLE records (
    address  TEXT NOT NULL,
    station  TEXT NOT NULL,
    arrival  INTEGER NOT NULL,
    document TEXT NOT NULL,
    PRIMARY KEY (address, station)
) STRICT;
INSERT INTO records SELECT founder_entry, station, 0, old_records.document FROM old_records JOIN events ON id = event_id;
DROP TABLE old_records;
)sql",
                                R"sql(
-- Field checks, by the id or the alias that they were posted to. The other columns are those of CheckFact.
CREATE TABLE checks (
    address  TEXT NOT NULL,
    county   TEXT NOT NULL,
    place    TEXT NOT NULL,
    lon      REAL NOT NULL,
    lat      REAL NOT NULL,
    word     TEXT NOT NULL,
    siruta   TEXT NOT NULL,
    time     INTEGER NOT NULL,
    actor    TEXT NOT NULL,
    note     TEXT NOT NULL,
    PRIMARY KEY (address, county, place, lon, lat, word)
) STRICT;

-- The last revision whose map may not wait.
ALTER TABLE events ADD COLUMN urgent_revision INTEGER NOT NULL DEFAULT 0;
UPDATE events SET urgent_revision = revision;

-- The codes of those that the token may check, between commas; empty for all.
ALTER TABLE tokens ADD COLUMN counties TEXT NOT NULL DEFAULT '';
)sql"};

/// What only a shared database needs.
constexpr const char* shared_tables = R"sql(
CREATE TABLE schema_version (version BIGINT NOT NULL);
INSERT INTO schema_version VALUES (0);
CREATE TABLE write_count (count BIGINT NOT NULL);
INSERT INTO write_count VALUES (0);
CREATE TABLE lease (term BIGINT PRIMARY KEY, holder TEXT NOT NULL, expires TIMESTAMPTZ NOT NULL);
INSERT INTO lease VALUES (0, '', 'epoch');
CREATE TABLE files (event_id TEXT, number BIGINT, name TEXT, content BYTEA NOT NULL, PRIMARY KEY (event_id, number, name));
ALTER TABLE files ALTER content SET STORAGE EXTERNAL;
)sql";

/// Both engines have the same tables, so each migration is written once. Text sorts by its bytes, as in SQLite.
std::string in_postgres_dialect(std::string sql) {
    for (const auto& [pattern, replacement] : std::initializer_list<std::pair<const char*, const char*>>{
             {".*-- SQLite only", ""},
             {R"( STRICT(, WITHOUT ROWID)?;)", ";"},
             {"INTEGER PRIMARY KEY( AUTOINCREMENT)?", "BIGINT GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY"},
             {" INTEGER", " BIGINT"},
             {" REAL", " DOUBLE PRECISION"},
             {" BLOB", " BYTEA"},
             {" TEXT", R"( TEXT COLLATE "C")"}}) {
        sql = std::regex_replace(sql, std::regex(pattern), replacement);
    }
    return sql;
}

std::string in_sqlite_dialect(const std::string& sql) {
    std::string kept;
    for (const auto line : split(sql, '\n')) {
        if (!line.ends_with("-- PostgreSQL only")) {
            kept.append(line) += '\n';
        }
    }
    return kept;
}

bool is_foreign(Database& database, std::int64_t version) {
    if (database.is_shared()) {
        return version == 0 &&
               database.integer("SELECT count(*) FROM pg_tables WHERE schemaname = current_schema()") > 0;
    }
    return database.integer("PRAGMA application_id") != application_id &&
           database.integer("SELECT count(*) FROM sqlite_schema") > 0;
}

void migrate_shared(Database& database) {
    // Nodes that start together take turns.
    try {
        database.execute_script(fmt::format("BEGIN; SELECT pg_advisory_xact_lock({})", application_id));
        const auto found = static_cast<std::size_t>(schema_version(database));
        // A long migration goes on to its end, even if this node stops waiting for it.
        std::string script = "SET LOCAL statement_timeout = 0;";
        script += found == 0 ? shared_tables : "";
        for (auto step = found; step < migrations.size(); ++step) {
            script += in_postgres_dialect(migrations.at(step));
        }
        database.execute_script(script +
                                fmt::format("UPDATE schema_version SET version = {}; COMMIT", migrations.size()));
    } catch (const StorageError&) {
        database.abandon_transaction();
        throw;
    }
}

}  // namespace

std::int64_t schema_version(Database& database) {
    if (!database.is_shared()) {
        return database.integer("PRAGMA user_version");
    }
    return database.integer(
               "SELECT count(*) FROM pg_tables WHERE schemaname = current_schema() AND tablename = 'schema_version'") ==
                   0
               ? 0
               : database.integer("SELECT version FROM schema_version");
}

std::vector<std::string> table_names() {
    static const std::regex change(R"((CREATE|DROP) TABLE (\w+))");
    std::vector<std::string> names;
    for (const std::string_view sql : migrations) {
        for (std::cregex_iterator found(sql.begin(), sql.end(), change), end; found != end; ++found) {
            std::erase(names, found->str(2));
            if (found->str(1) == "CREATE") {
                names.push_back(found->str(2));
            }
        }
    }
    return names;
}

bool needs_migration(Database& database) {
    const auto found = schema_version(database);
    const auto newest = static_cast<std::int64_t>(migrations.size());
    if (found > newest) {
        throw StorageError(
            fmt::format("the database has schema version {}, from a newer release; this one knows up to {}. "
                        "It was left unchanged: run the newer vshake, or restore a backup",
                        found, newest));
    }
    if (is_foreign(database, found)) {
        throw StorageError("the database was not made by vshake, and was left unchanged");
    }
    return found < newest;
}

void migrate(Database& database, DatabaseUse use) {
    if (!needs_migration(database)) {
        return;
    }
    if (const auto found = schema_version(database); found > 0 && use == DatabaseUse::kept) {
        spdlog::info("migrating the database from schema {} to {}; docs/install.md has the steps of an upgrade", found,
                     migrations.size());
    }
    if (database.is_shared()) {
        migrate_shared(database);
        return;
    }
    const auto newest = static_cast<std::int64_t>(migrations.size());
    database.execute_script("PRAGMA journal_mode = WAL");
    database.transaction([&] {
        // Read again: another process may have migrated in the meantime.
        for (auto step = database.integer("PRAGMA user_version"); step < newest; ++step) {
            database.execute_script(in_sqlite_dialect(migrations.at(step)));
        }
        database.execute_script(
            fmt::format("PRAGMA user_version = {}; PRAGMA application_id = {}", newest, application_id));
    });
}

}  // namespace vshake
