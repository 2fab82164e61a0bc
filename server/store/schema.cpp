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
    cancelled         INTEGER NOT NULL DEFAULT 0,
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
    inputs   BLOB NOT NULL,  -- gzipped: the event, observations and settings that made it
    PRIMARY KEY (event_id, number)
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
)sql"};

}  // namespace

void migrate(Database& database) {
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
    if (found == newest) {
        return;
    }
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
