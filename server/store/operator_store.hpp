#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/domain/event.hpp"

namespace vshake {

class Database;

/// Excludes or restores a station: for one event, or else for origin times in a range with either end open.
struct StationRule {
    std::string station;
    bool excludes = true;
    std::string event_id;
    std::optional<UtcTime> start;
    std::optional<UtcTime> end;
    std::string reason;
    bool forces = false;  ///< has the station used even if it is an outlier
};

struct Action {
    UtcTime time;
    std::string actor;  ///< a token's name, or a source's
    std::string action;
    std::string event_id;
    std::string detail;
};

/// What operators have decided and supplied.
class OperatorStore {
public:
    explicit OperatorStore(Database& database) : database_(database) {}

    void add_rule(const StationRule& rule);
    /// Lists every rule, oldest first.
    std::vector<StationRule> rules();
    bool has_rules(const std::string& event_id);
    /// Station code to reason. The latest rule that applies to a station decides. The rules of a superseded event
    /// apply to its survivor.
    std::map<std::string, std::string> excluded_from(const Event& event);
    std::map<std::string, std::string> forced_into(const Event& event);

    void record(const Action& action);
    std::int64_t count_merges_and_splits();
    /// Lists an event's actions, newest first. An empty id lists those of all events.
    std::vector<Action> actions(const std::string& event_id, int limit, int offset);

    /// The whole list, as JSON.
    void save_facilities(const std::string& document);
    /// Gives an empty list if none has been saved.
    std::string facilities();

private:
    std::map<std::string, std::string> stations_whose_rule(const std::string& column, const Event& event);

    Database& database_;
};

}  // namespace vshake
