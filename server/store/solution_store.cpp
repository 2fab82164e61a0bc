#include "server/store/solution_store.hpp"

#include <algorithm>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/event_json.hpp"
#include "server/store/bookmark_store.hpp"
#include "server/store/database.hpp"

namespace vshake {
namespace {

std::string select_solutions(std::string_view rest) {
    return "SELECT * FROM solutions " + std::string(rest);
}

/// The columns are in the order of the table, as in SolutionStore::save().
Solution solution_in(const Statement& row) {
    int column = 0;
    const auto text = [&] { return row.text(column++); };
    const auto integer = [&] { return row.integer(column++); };
    const auto event = [&] {
        const std::string document = text();
        return document.empty() ? Event() : event_from_json(Json::parse(document));
    };
    Solution solution{.entry = text(), .origin = event(), .source = text(), .agency = text(), .source_id = text()};
    const std::string ids = text();
    for (const auto id : split(ids, ' ')) {
        if (!id.empty() && id != solution.origin.id) {
            solution.other_ids.emplace_back(id);
        }
    }
    solution.inlet = {static_cast<Inlet::Kind>(integer()), text(), integer() != 0};
    solution.updated = row.optional_time(column++);
    solution.received = row.time(column++);
    solution.first_arrival = integer();
    solution.arrival = integer();
    solution.is_withdrawn = integer() != 0;
    solution.is_typed_other = integer() != 0;
    solution.non_earthquake_type = text();
    solution.qualifies = integer() != 0;
    solution.largest_magnitude = row.real(column++);
    solution.same_as = text();
    solution.decision = {static_cast<Decision::Kind>(integer()), integer(), event(), text(), event()};
    if (AttachedRupture attached{event(), integer()}; attached.event.rupture) {
        solution.attached_rupture = std::move(attached);
    }
    solution.event_id = text();
    return solution;
}

std::string document_or_empty(const Event& event) {
    return event.id.empty() ? "" : to_text(to_json(event));
}

}  // namespace

std::int64_t SolutionStore::next_arrival() {
    BookmarkStore counter(database_, arrivals_topic);
    // It starts from the clock, and so above the small numbers that earlier schemas gave.
    const std::int64_t next = std::max<std::int64_t>(std::stoll(counter.get("last").value_or("0")) + 1,
                                                     database_.now().time_since_epoch().count());
    counter.set("last", std::to_string(next));
    return next;
}

void SolutionStore::save(const Solution& solution) {
    const AttachedRupture attached = solution.attached_rupture.value_or(AttachedRupture());
    database_.execute("DELETE FROM solutions WHERE entry = ?", solution.entry);
    database_.execute(
        "INSERT INTO solutions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, "
        "?, ?)",
        solution.entry, document_or_empty(solution.origin), solution.source, solution.agency, solution.source_id,
        ' ' + solution.origin.id + ' ' + joined(solution.other_ids, " ") + ' ', static_cast<int>(solution.inlet.kind),
        solution.inlet.name, solution.inlet.is_history, solution.updated, solution.received, solution.first_arrival,
        solution.arrival, solution.is_withdrawn, solution.is_typed_other, solution.non_earthquake_type,
        solution.qualifies, solution.largest_magnitude, solution.same_as, static_cast<int>(solution.decision.kind),
        solution.decision.arrival, document_or_empty(solution.decision.event), solution.decision.into,
        document_or_empty(solution.decision.into_origin), document_or_empty(attached.event), attached.arrival,
        solution.event_id, solution.origin.time);
}

void SolutionStore::set_event(const std::string& entry, const std::string& event_id) {
    database_.execute("UPDATE solutions SET event_id = ? WHERE entry = ?", event_id, entry);
}

std::optional<Solution> SolutionStore::find(const std::string& entry) {
    return database_.first(solution_in, select_solutions("WHERE entry = ?"), entry);
}

std::vector<Solution> SolutionStore::of_event(const std::string& event_id) {
    return database_.list(solution_in, select_solutions("WHERE event_id = ? ORDER BY arrival, entry"), event_id);
}

std::vector<Solution> SolutionStore::between(UtcTime first, UtcTime last) {
    return database_.list(solution_in, select_solutions("WHERE time BETWEEN ? AND ?"), first, last);
}

std::int64_t SolutionStore::count_between(UtcTime first, UtcTime last) {
    return database_.integer("SELECT count(*) FROM solutions WHERE time BETWEEN ? AND ?", first, last);
}

std::vector<Solution> SolutionStore::named(const std::string& source, const std::string& id, UtcTime first,
                                           UtcTime last) {
    return database_.list(
        solution_in,
        select_solutions("WHERE source = ? AND time BETWEEN ? AND ? AND (ids LIKE ? OR ids = '') ORDER BY time, entry"),
        source, first, last, "% " + id + " %");
}

std::vector<Solution> SolutionStore::standing_since(const std::string& source, UtcTime time) {
    return database_.list(solution_in, select_solutions("WHERE source = ? AND time >= ? AND withdrawn = 0"), source,
                          time);
}

std::vector<std::string> SolutionStore::known_names() {
    return database_.list(first_text, "SELECT source FROM solutions UNION SELECT agency FROM solutions");
}

void SolutionStore::forget_unused_before(UtcTime received) {
    const std::string unused = " IN (SELECT entry FROM solutions WHERE event_id = '' AND received < ?)";
    database_.transaction(
        [&] {
            database_.execute("DELETE FROM observations WHERE address" + unused, received);
            database_.execute("DELETE FROM records WHERE address" + unused, received);
            database_.execute("DELETE FROM aliases WHERE entry" + unused, received);
            database_.execute("DELETE FROM solutions WHERE entry" + unused, received);
        },
        false);
}

}  // namespace vshake
