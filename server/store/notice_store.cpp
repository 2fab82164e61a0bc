#include "server/store/notice_store.hpp"

#include "server/store/database.hpp"

namespace vshake {

void NoticeStore::add(const std::string& type, const std::string& document) {
    database_.transaction([&] {
        database_.execute("INSERT INTO notices (type, document) VALUES (?, ?)", type, document);
        database_.execute("DELETE FROM notices WHERE id <= ?", last_id() - kept);
    });
}

std::vector<Notice> NoticeStore::after(std::int64_t id) {
    return database_.list(
        [](const Statement& row) {
            return Notice{row.integer(0), row.text(1), row.text(2)};
        },
        "SELECT id, type, document FROM notices WHERE id > ? ORDER BY id", id);
}

std::int64_t NoticeStore::last_id() {
    return database_.integer("SELECT max(id) FROM notices");
}

}  // namespace vshake
