#include "server/store/outbox_store.hpp"

#include "server/store/database.hpp"

namespace vshake {

void OutboxStore::add(const std::string& subscriber, const std::string& event_id, const std::string& body) {
    make_all_due(subscriber);
    database_.execute("INSERT INTO outbox (subscriber, event_id, created, body) VALUES (?, ?, ?, ?)", subscriber,
                      event_id, database_.now(), body);
}

std::optional<Delivery> OutboxStore::next_for(const std::string& subscriber) {
    return database_.first(
        [](const Statement& row) {
            return Delivery{row.integer(0), row.time(1), static_cast<int>(row.integer(2)), row.time(3), row.text(4)};
        },
        "SELECT id, created, failures, next_attempt, body FROM outbox "
        "WHERE id IN (SELECT min(id) FROM outbox WHERE subscriber = ? GROUP BY event_id) ORDER BY next_attempt, id "
        "LIMIT 1",
        subscriber);
}

void OutboxStore::postpone(std::int64_t id, UtcTime next_attempt) {
    database_.execute("UPDATE outbox SET failures = failures + 1, next_attempt = ? WHERE id = ?", next_attempt, id);
}

void OutboxStore::make_all_due(const std::string& subscriber) {
    database_.execute("UPDATE outbox SET next_attempt = 0, failures = 0 WHERE subscriber = ? AND next_attempt > 0",
                      subscriber);
}

void OutboxStore::remove(std::int64_t id) {
    database_.execute("DELETE FROM outbox WHERE id = ?", id);
}

std::int64_t OutboxStore::count(const std::string& subscriber) {
    return database_.integer("SELECT count(*) FROM outbox WHERE subscriber = ?", subscriber);
}

bool OutboxStore::has_untried_sms(UtcTime since) {
    return database_.integer(
               "SELECT count(*) FROM outbox WHERE subscriber LIKE 'sms %' AND failures = 0 AND created >= ?", since) >
           0;
}

void OutboxStore::regroup(const std::string& subscriber, const std::string& event_id, const std::string& survivor_id) {
    database_.execute("UPDATE outbox SET event_id = ? WHERE subscriber = ? AND event_id = ?", survivor_id, subscriber,
                      event_id);
}

void OutboxStore::readdress(const std::string& subscriber, const std::string& new_subscriber) {
    database_.execute("UPDATE outbox SET subscriber = ? WHERE subscriber = ?", new_subscriber, subscriber);
}

}  // namespace vshake
