#include "server/store/solution_store.hpp"

#include "core/base/json.hpp"
#include "core/formats/event_json.hpp"
#include "server/store/database.hpp"

namespace vshake {
namespace {

std::string select_solutions(std::string_view rest) {
    return "SELECT document, source, agency, updated, received, withdrawn, source_id, founder, typed_other FROM "
           "solutions " +
           std::string(rest);
}

Solution solution_in(const Statement& row) {
    return {event_from_json(Json::parse(row.text(0))),
            row.text(1),
            row.text(2),
            row.optional_time(3),
            row.time(4),
            row.integer(5) != 0,
            row.text(6),
            row.integer(7) != 0,
            row.integer(8) != 0};
}

}  // namespace

void SolutionStore::save(const std::string& event_id, const Solution& solution) {
    remove(event_id, solution.source);
    database_.execute(
        "INSERT INTO solutions VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, (SELECT coalesce(max(arrival), 0) "
        "+ 1 FROM solutions WHERE event_id = ?1))",
        event_id, solution.source, solution.agency, solution.origin.time, solution.updated, solution.received,
        solution.is_withdrawn, to_text(to_json(solution.origin)), solution.source_id, solution.is_founder,
        solution.is_typed_other);
}

std::vector<Solution> SolutionStore::of_event(const std::string& event_id) {
    return database_.list(solution_in, select_solutions("WHERE event_id = ? ORDER BY arrival"), event_id);
}

std::vector<Solution> SolutionStore::standing_since(const std::string& source, UtcTime time) {
    return database_.list(solution_in, select_solutions("WHERE source = ? AND time >= ? AND withdrawn = 0"), source,
                          time);
}

void SolutionStore::remove(const std::string& event_id, const std::string& source) {
    database_.execute("DELETE FROM solutions WHERE event_id = ? AND source = ?", event_id, source);
}

std::vector<std::string> SolutionStore::events_with(const std::string& source, UtcTime first, UtcTime last) {
    return database_.list(first_text,
                          "SELECT event_id FROM solutions WHERE source = ? AND time BETWEEN ? AND ? ORDER BY time",
                          source, first, last);
}

std::vector<std::string> SolutionStore::known_names() {
    return database_.list(first_text, "SELECT source FROM solutions UNION SELECT agency FROM solutions");
}

}  // namespace vshake
