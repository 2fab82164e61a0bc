#include "server/store/operator_store.hpp"

#include "server/store/database.hpp"

namespace vshake {

void OperatorStore::add_rule(const StationRule& rule) {
    database_.execute(
        "INSERT INTO station_rules (station, excludes, event_id, first, last, reason, forces) VALUES (?, ?, nullif(?, "
        "''), ?, ?, ?, ?)",
        rule.station, rule.excludes, rule.event_id, rule.start, rule.end, rule.reason, rule.forces);
}

std::vector<StationRule> OperatorStore::rules() {
    return database_.list(
        [](const Statement& row) {
            return StationRule{row.text(0),          row.integer(1) != 0, row.text(2),        row.optional_time(3),
                               row.optional_time(4), row.text(5),         row.integer(6) != 0};
        },
        "SELECT station, excludes, event_id, first, last, reason, forces FROM station_rules ORDER BY id");
}

bool OperatorStore::has_rules(const std::string& event_id) {
    return database_.integer("SELECT count(*) FROM station_rules WHERE event_id = ?", event_id) > 0;
}

std::map<std::string, std::string> OperatorStore::excluded_from(const Event& event) {
    return stations_whose_rule("excludes", event);
}

std::map<std::string, std::string> OperatorStore::forced_into(const Event& event) {
    return stations_whose_rule("forces", event);
}

std::map<std::string, std::string> OperatorStore::stations_whose_rule(const std::string& column, const Event& event) {
    return database_.text_map(
        "SELECT station, reason FROM station_rules WHERE " + column +
            " = 1 AND id IN (SELECT max(id) FROM station_rules WHERE event_id = ?1 OR event_id IN (SELECT id FROM "
            "events WHERE superseded_by = ?1) OR (event_id IS NULL AND ?2 BETWEEN coalesce(first, ?2) AND "
            "coalesce(last, ?2)) GROUP BY station)",
        event.id, event.time);
}

void OperatorStore::record(const Action& action) {
    database_.execute("INSERT INTO actions (time, actor, action, event_id, detail) VALUES (?, ?, ?, ?, ?)", action.time,
                      action.actor, action.action, action.event_id, action.detail);
}

std::int64_t OperatorStore::count_merges_and_splits() {
    return database_.integer("SELECT count(*) FROM actions WHERE action IN ('supersede', 'split')");
}

std::vector<Action> OperatorStore::actions(const std::string& event_id, int limit, int offset) {
    return database_.list(
        [](const Statement& row) {
            return Action{row.time(0), row.text(1), row.text(2), row.text(3), row.text(4)};
        },
        "SELECT time, actor, action, event_id, detail FROM actions WHERE ?1 IN ('', event_id) OR event_id IN (SELECT "
        "id FROM events WHERE superseded_by = ?1) ORDER BY id DESC LIMIT ?2 OFFSET ?3",
        event_id, limit, offset);
}

void OperatorStore::save_facilities(const std::string& document) {
    database_.execute("INSERT INTO facilities VALUES (1, ?1) ON CONFLICT (id) DO UPDATE SET document = ?1", document);
}

std::string OperatorStore::facilities() {
    return database_.first(first_text, "SELECT document FROM facilities").value_or("[]");
}

}  // namespace vshake
