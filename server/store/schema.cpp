#include "server/store/schema.hpp"

#include <fmt/core.h>

#include <array>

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
UPDATE solutions SET founder = 1 WHERE json_extract(document, '$.id') = event_id;

-- A rule that does not exclude its station may force it in.
ALTER TABLE station_rules ADD COLUMN forces INTEGER NOT NULL DEFAULT 0;

-- Answers to the public form. The key is a hash of the form's random id, so that a repeat replaces the first.
CREATE TABLE felt_answers (
    key      TEXT PRIMARY KEY,
    time     INTEGER NOT NULL,
    document TEXT NOT NULL
) STRICT;
CREATE INDEX felt_answers_by_time ON felt_answers (time);

-- What feeds and the watched folder offered and vshake did not use, and the alarms that were raised.
CREATE TABLE remarks (
    topic    TEXT NOT NULL,
    key      TEXT NOT NULL,
    time     INTEGER NOT NULL,
    document TEXT NOT NULL,
    PRIMARY KEY (topic, key)
) STRICT;
CREATE INDEX remarks_by_time ON remarks (topic, time);
)sql"};

}  // namespace

bool needs_migration(Database& database) {
    const auto found = database.integer("PRAGMA user_version");
    const auto newest = static_cast<std::int64_t>(migrations.size());
    if (found > newest) {
        throw StorageError(
            fmt::format("the database has schema version {}, from a newer release; this one knows up to {}. "
                        "It was left unchanged: run the newer vshake, or restore a backup",
                        found, newest));
    }
    if (database.integer("PRAGMA application_id") != application_id &&
        database.integer("SELECT count(*) FROM sqlite_schema") > 0) {
        throw StorageError("the database was not made by vshake, and was left unchanged");
    }
    return found < newest;
}

void migrate(Database& database) {
    if (!needs_migration(database)) {
        return;
    }
    const auto newest = static_cast<std::int64_t>(migrations.size());
    database.execute_script("PRAGMA journal_mode = WAL");
    database.transaction([&] {
        // Read again: another process may have migrated in the meantime.
        for (auto step = database.integer("PRAGMA user_version"); step < newest; ++step) {
            database.execute_script(migrations.at(step));
        }
        database.execute_script(
            fmt::format("PRAGMA user_version = {}; PRAGMA application_id = {}", newest, application_id));
    });
}

}  // namespace vshake
