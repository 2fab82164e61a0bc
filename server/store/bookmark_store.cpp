#include "server/store/bookmark_store.hpp"

#include "server/store/database.hpp"

namespace vshake {

std::optional<std::string> BookmarkStore::get(const std::string& key) {
    return database_.first(first_text, "SELECT value FROM bookmarks WHERE topic = ? AND key = ?", topic_, key);
}

std::map<std::string, std::string> BookmarkStore::all() {
    return database_.text_map("SELECT key, value FROM bookmarks WHERE topic = ?", topic_);
}

void BookmarkStore::set(const std::string& key, const std::string& value) {
    database_.execute(
        "INSERT INTO bookmarks VALUES (?1, ?2, ?3) ON CONFLICT (topic, key) DO UPDATE SET value = ?3 WHERE "
        "bookmarks.value <> ?3",
        topic_, key, value);
}

void BookmarkStore::remove(const std::string& key) {
    database_.execute("DELETE FROM bookmarks WHERE topic = ? AND key = ?", topic_, key);
}

void BookmarkStore::move_to(const std::string& topic) {
    database_.execute(
        "UPDATE bookmarks SET topic = ?2 WHERE topic = ?1 AND key NOT IN (SELECT key FROM bookmarks WHERE topic = ?2)",
        topic_, topic);
    database_.execute("DELETE FROM bookmarks WHERE topic = ?", topic_);
}

}  // namespace vshake
