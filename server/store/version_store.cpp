#include "server/store/version_store.hpp"

#include "server/gzip.hpp"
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

}  // namespace

void VersionStore::add(const StoredVersion& version, const std::string& inputs) {
    database_.execute(
        "INSERT INTO versions (event_id, number, created, status, digest, inputs) VALUES (?, ?, ?, ?, ?, ?)",
        version.event_id, version.number, version.created, name_of(version.status), version.digest,
        Blob{gzip(inputs, 1)});
}

std::vector<StoredVersion> VersionStore::list(const std::string& event_id) {
    return database_.list(stored_version_in, select_versions("WHERE event_id = ? ORDER BY number"), event_id);
}

std::optional<StoredVersion> VersionStore::find(const std::string& event_id, int number) {
    return database_.first(stored_version_in, select_versions("WHERE event_id = ? AND number = ?"), event_id, number);
}

std::optional<StoredVersion> VersionStore::latest(const std::string& event_id) {
    return database_.first(stored_version_in, select_versions("WHERE event_id = ? ORDER BY number DESC LIMIT 1"),
                           event_id);
}

std::map<std::string, int> VersionStore::latest_numbers() {
    std::map<std::string, int> numbers;
    for (auto row = database_.query("SELECT event_id, max(number) FROM versions GROUP BY event_id"); row.next();) {
        numbers[row.text(0)] = static_cast<int>(row.integer(1));
    }
    return numbers;
}

std::string VersionStore::inputs_of(const std::string& event_id, int number) {
    const auto packed =
        database_.first([](const Statement& row) { return row.text(0); },
                        "SELECT inputs FROM versions WHERE event_id = ? AND number = ?", event_id, number);
    return gunzip(packed.value(), std::size_t{1} << 30);
}

}  // namespace vshake
