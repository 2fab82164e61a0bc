#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/event.hpp"

namespace vshake {

class Database;

enum class MapState {
    pending,    ///< the inputs have changed, and a map is owed
    published,  ///< the latest version includes all inputs
    unmapped,   ///< no model covers the event
    failed,     ///< building failed repeatedly; new input tries again
};

std::string_view name_of(MapState state);

struct StoredEvent {
    Event event;
    MapStatus status = MapStatus::automatic;
    std::int64_t revision = 0;
    std::int64_t settled_revision = 0;
    MapState map_state = MapState::pending;
    std::string map_problem;
    int build_attempts = 0;  ///< of this revision
    UtcTime attempted_at;
    UtcTime owed_since;
    UtcTime changed_at;
};

struct EventFilter {
    std::optional<UtcTime> start;
    std::optional<UtcTime> end;
    std::optional<double> min_magnitude;
    std::optional<double> max_magnitude;
    std::optional<std::string> kind;
    int limit = 50;
    int offset = 0;
};

/// Events, and what map each is owed.
class EventStore {
public:
    explicit EventStore(Database& database) : database_(database) {}

    std::optional<StoredEvent> find(const std::string& id);
    /// Newest first.
    std::vector<StoredEvent> list(const EventFilter& filter);
    /// Ignores the limit and the offset.
    std::int64_t count(const EventFilter& filter);

    /// Inserts or replaces the origin. Follow it with mark_changed().
    void save(const Event& event);
    /// Notes that an input changed, so that a map is owed.
    void mark_changed(const std::string& id);

    /// Real earthquakes first, and larger before smaller.
    std::vector<StoredEvent> owed();
    void set_build_attempts(const std::string& id, int attempts);
    /// Notes that nothing more is owed for `revision`.
    void settle(const std::string& id, std::int64_t revision, MapState state, const std::string& problem);

private:
    Database& database_;
};

}  // namespace vshake
