#include "server/store/version_store.hpp"

#include "core/base/json.hpp"
#include "server/base/gzip.hpp"
#include "server/store/database.hpp"

namespace vshake {
namespace {

std::string select_versions(std::string_view rest) {
    return "SELECT event_id, number, created, status, digest, pruned FROM versions " + std::string(rest);
}

StoredVersion stored_version_in(const Statement& row) {
    return {row.text(0), static_cast<int>(row.integer(1)),
            row.time(2), parse_map_status(row.text(3)),
            row.text(4), row.integer(5) != 0};
}

std::string column_of(Database& database, const std::string& column, const std::string& event_id, int number) {
    auto text = database.first(first_text, "SELECT " + column + " FROM versions WHERE event_id = ? AND number = ?",
                               event_id, number);
    if (!text && database.is_shared()) {
        throw Unreachable();  // the held copy does not have it yet
    }
    return std::move(text).value();
}

}  // namespace

void VersionStore::add(const StoredVersion& version, const VersionRecipe& recipe) {
    // Lists are filtered by the intensity that alerts go by, so that they hide no unconfirmed earthquake.
    const Json digest = Json::parse(version.digest);
    const Json basis = digest.value("alert_basis", digest.value("summary", Json::object()));
    database_.execute(
        "INSERT INTO versions (event_id, number, created, status, digest, hashes, info, inputs, max_intensity) VALUES "
        "(?, ?, ?, ?, ?, ?, ?, ?, ?)",
        version.event_id, version.number, version.created, name_of(version.status), version.digest,
        to_text(recipe.sha256_by_product), recipe.info, Blob{gzip(recipe.inputs)}, basis.value("max_intensity", 12.0));
    for (const auto& [name, content] : recipe.content_by_product) {
        keep_file(version.event_id, version.number, name, content);
    }
}

std::vector<StoredVersion> VersionStore::list(const std::string& event_id) {
    return database_.list(stored_version_in, select_versions("WHERE event_id = ? ORDER BY number"), event_id);
}

std::optional<StoredVersion> VersionStore::find(const std::string& event_id, int number) {
    return database_.first(stored_version_in, select_versions("WHERE event_id = ? AND number = ?"), event_id, number);
}

StoredVersion VersionStore::announced(const std::string& event_id, int number) {
    auto version = find(event_id, number);
    if (!version) {
        throw Unreachable();
    }
    return std::move(*version);
}

std::optional<StoredVersion> VersionStore::latest(const std::string& event_id) {
    return database_.first(stored_version_in, select_versions("WHERE event_id = ? ORDER BY number DESC LIMIT 1"),
                           event_id);
}

std::vector<StoredVersion> VersionStore::latest_of_each(const std::vector<std::string>& event_ids) {
    return database_.list_among(stored_version_in,
                                select_versions("WHERE (event_id, number) IN (SELECT event_id, max(number) FROM "
                                                "versions WHERE event_id IN ({}) GROUP BY event_id)"),
                                event_ids);
}

std::vector<StoredVersion> VersionStore::latest_of_each_event() {
    return database_.list(
        stored_version_in,
        select_versions("WHERE (event_id, number) IN (SELECT event_id, max(number) FROM versions GROUP BY event_id)"));
}

std::string VersionStore::inputs_of(const std::string& event_id, int number) {
    return gunzip(column_of(database_, "inputs", event_id, number));
}

std::string VersionStore::info_of(const std::string& event_id, int number) {
    return column_of(database_, "info", event_id, number);
}

std::map<std::string, std::string> VersionStore::hashes_of(const std::string& event_id, int number) {
    return Json::parse(column_of(database_, "hashes", event_id, number));
}

std::vector<StoredVersion> VersionStore::unpruned() {
    return database_.list(stored_version_in, select_versions("WHERE pruned = 0 ORDER BY created DESC, number DESC"));
}

std::vector<StoredVersion> VersionStore::superseded_before(UtcTime time) {
    return database_.list(
        stored_version_in,
        select_versions("AS old WHERE pruned = 0 AND status <> 'reviewed' AND EXISTS (SELECT 1 FROM versions WHERE "
                        "event_id = old.event_id AND number = old.number + 1 AND created < ?)"),
        time);
}

std::vector<UtcTime> VersionStore::times_since(const std::string& event_id, UtcTime time) {
    return database_.list([](const Statement& row) { return row.time(0); },
                          "SELECT created FROM versions WHERE event_id = ? AND created >= ? ORDER BY number", event_id,
                          time);
}

void VersionStore::mark_pruned(const std::string& event_id, int number) {
    database_.execute("UPDATE versions SET pruned = 1 WHERE event_id = ? AND number = ?", event_id, number);
    if (database_.is_shared()) {
        database_.execute("DELETE FROM files WHERE event_id = ? AND number = ?", event_id, number);
    }
}

void VersionStore::keep_file(const std::string& event_id, int number, const std::string& name,
                             const std::string& content) {
    database_.execute("INSERT INTO files VALUES (?, ?, ?, ?)", event_id, number, name, Blob{content});
}

std::optional<std::string> VersionStore::file(const std::string& event_id, int number, const std::string& name) {
    return database_.is_shared()
               ? database_.first(first_text, "SELECT content FROM files WHERE event_id = ? AND number = ? AND name = ?",
                                 event_id, number, name)
               : std::nullopt;
}

std::vector<StoredVersion> VersionStore::latest_numbers() {
    return database_.list(
        [](const Statement& row) {
            return StoredVersion{row.text(0), static_cast<int>(row.integer(1)), row.time(2)};
        },
        "SELECT event_id, max(number), max(created) FROM versions GROUP BY event_id ORDER BY 3 DESC");
}

}  // namespace vshake
