#include "server/store/solution_store.hpp"

#include "core/base/json.hpp"
#include "core/formats/event_json.hpp"
#include "server/store/database.hpp"

namespace vshake {
namespace {

std::string select_solutions(std::string_view rest) {
    return "SELECT document, source, agency, updated, received, withdrawn FROM solutions " + std::string(rest);
}

Solution solution_in(const Statement& row) {
    return {event_from_json(Json::parse(row.text(0))),
            row.text(1),
            row.text(2),
            row.optional_time(3),
            row.time(4),
            row.integer(5) != 0};
}

}  // namespace

void SolutionStore::save(const std::string& event_id, const Solution& solution) {
    database_.execute("INSERT OR REPLACE INTO solutions VALUES (?, ?, ?, ?, ?, ?, ?, ?)", event_id, solution.source,
                      solution.agency, solution.origin.time, solution.updated, solution.received, solution.is_withdrawn,
                      to_text(to_json(solution.origin)));
}

std::vector<Solution> SolutionStore::of_event(const std::string& event_id) {
    return database_.list(solution_in, select_solutions("WHERE event_id = ? ORDER BY rowid"), event_id);
}

std::vector<Solution> SolutionStore::standing_since(const std::string& source, UtcTime time) {
    return database_.list(solution_in, select_solutions("WHERE source = ? AND time >= ? AND NOT withdrawn"), source,
                          time);
}

}  // namespace vshake
