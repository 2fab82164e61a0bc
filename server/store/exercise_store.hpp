#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/domain/observations.hpp"

namespace vshake {

class Database;

struct ScheduledStation {
    Station station;
    std::string event_id;
};

/// The synthetic stations of exercises, until they are due.
class ExerciseStore {
public:
    explicit ExerciseStore(Database& database) : database_(database) {}

    void schedule(const std::string& event_id, UtcTime due, const Station& station);
    std::optional<UtcTime> next_due();
    /// Removes what it returns.
    std::vector<ScheduledStation> take_due(UtcTime time);

private:
    Database& database_;
};

}  // namespace vshake
