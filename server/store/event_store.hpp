#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/domain/event.hpp"

namespace vshake {

class Database;

enum class MapState {
    pending,    ///< the inputs have changed, and a map is owed
    published,  ///< the latest version includes all inputs
    unmapped,   ///< no model covers the event
    failed,     ///< building failed repeatedly; new input tries again
};

std::string_view name_of(MapState state);

/// An agency's withdrawal can be undone by the agency; an operator's cancellation only by an operator.
enum class Canceller { nobody, source, human };

struct StoredEvent {
    Event event;
    MapStatus status = MapStatus::automatic;
    std::int64_t revision = 0;
    std::int64_t settled_revision = 0;
    bool owes_only_checks = false;  ///< all that its next map would add is field checks that can wait
    MapState map_state = MapState::pending;
    std::string map_problem;
    int build_attempts = 0;  ///< of this revision
    UtcTime attempted_at;
    UtcTime owed_since;
    UtcTime changed_at;
    UtcTime created;
    Canceller cancelled_by = Canceller::nobody;
    std::string founder;        ///< the entry of the solution that it was made from, and that its id stays with
    std::string superseded_by;  ///< the event that it has turned out to be; its status is then `cancelled`
};

struct EventFilter {
    std::optional<UtcTime> start;
    std::optional<UtcTime> end;
    std::optional<double> min_magnitude;
    std::optional<double> max_magnitude;
    std::optional<std::string> kind;
    int limit = 50;
    int offset = 0;
    std::optional<double> min_intensity;  ///< of the latest map; an event that has none yet passes
};

/// Events, and what map each is owed.
class EventStore {
public:
    explicit EventStore(Database& database) : database_(database) {}

    /// Finds an event by its id or an alias, even if it is superseded.
    std::optional<StoredEvent> find(const std::string& id);
    /// Finds the event that an id or an alias leads to, which is never a superseded one.
    std::optional<StoredEvent> find_survivor(const std::string& id);
    /// Gives the entry of the solution that an id or an alias stays with.
    std::optional<std::string> entry_named(const std::string& id);
    std::vector<StoredEvent> superseded_by(const std::string& id);
    /// Real earthquakes, not superseded, whose origin time is in the range, oldest first.
    std::vector<StoredEvent> actual_between(UtcTime first, UtcTime last);
    /// The same, less the cancelled ones.
    std::vector<StoredEvent> standing_between(UtcTime first, UtcTime last);
    /// Real earthquakes, not cancelled, that became known since then.
    std::vector<StoredEvent> known_since(UtcTime time);
    /// Lists the events that match, newest first.
    std::vector<StoredEvent> list(const EventFilter& filter);
    /// Ignores the limit and the offset.
    std::int64_t count(const EventFilter& filter);

    /// Writes what association decides: the origin, the founder, the canceller and the survivor. Follow it with
    /// mark_changed().
    void save(const StoredEvent& stored);
    /// Notes that an input changed, so that a map is owed.
    void mark_changed(const std::string& id);
    /// The same for a change of the public's answers alone, which a reviewed map does not follow.
    void mark_changed_by_the_public(const std::string& id);
    /// The same for a field check or a merge, which leave a review standing. A map that is not urgent may wait.
    void mark_changed_keeping_review(const std::string& id, bool is_urgent);

    /// The review holds until the next change. Call it after mark_changed().
    void mark_reviewed(const std::string& id);

    /// Returns false, and adds nothing, if the alias already names an event.
    bool add_alias(const std::string& id, const std::string& alias, const std::string& entry);
    /// Removes the aliases that stay with this solution, and returns them.
    std::vector<std::string> take_aliases(const std::string& entry);
    /// These two count the id of a superseded event as an alias of its survivor.
    std::map<std::string, std::vector<std::string>> aliases_of_each(const std::vector<std::string>& ids);
    std::map<std::string, std::string> all_aliases();

    /// Lists the events that are owed a map: real earthquakes first, and larger before smaller.
    std::vector<StoredEvent> owed();
    std::int64_t failed_count();
    void set_build_attempts(const std::string& id, int attempts);
    /// Notes that nothing more is owed for `revision`.
    void settle(const std::string& id, std::int64_t revision, MapState state, const std::string& problem);

private:
    Database& database_;
};

}  // namespace vshake
