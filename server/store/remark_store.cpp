#include "server/store/remark_store.hpp"

#include "server/store/database.hpp"

namespace vshake {
namespace {

Remark remark_in(const Statement& row) {
    return {row.time(0), row.text(1)};
}

}  // namespace

bool RemarkStore::save(const std::string& key, const std::string& document) {
    return database_.execute(
               "INSERT INTO remarks VALUES (?1, ?2, ?3, ?4) ON CONFLICT (topic, key) DO UPDATE SET time = ?3, document "
               "= ?4 WHERE remarks.document <> ?4",
               topic_, key, database_.now(), document) > 0;
}

std::optional<Remark> RemarkStore::find(const std::string& key) {
    return database_.first(remark_in, "SELECT time, document FROM remarks WHERE topic = ? AND key = ?", topic_, key);
}

std::vector<std::string> RemarkStore::keys_from(const std::string& prefix) {
    return database_.list(first_text, "SELECT key FROM remarks WHERE topic = ? AND key BETWEEN ? AND ?", topic_, prefix,
                          prefix + "\U0010FFFF");
}

void RemarkStore::remove(const std::string& key) {
    database_.execute("DELETE FROM remarks WHERE topic = ? AND key = ?", topic_, key);
}

std::vector<Remark> RemarkStore::since(UtcTime time, int limit) {
    return database_.list(
        remark_in, "SELECT time, document FROM remarks WHERE topic = ? AND time >= ? ORDER BY time DESC, key LIMIT ?",
        topic_, time, limit);
}

std::int64_t RemarkStore::count() {
    return database_.integer("SELECT count(*) FROM remarks WHERE topic = ?", topic_);
}

void RemarkStore::forget_before(UtcTime time) {
    database_.execute("DELETE FROM remarks WHERE topic = ? AND time < ?", topic_, time);
}

}  // namespace vshake
