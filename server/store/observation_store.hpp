#pragma once

#include <string>

#include "core/observations.hpp"

namespace vshake {

class Database;

class ObservationStore {
public:
    explicit ObservationStore(Database& database) : database_(database) {}

    /// Adds or replaces by key, and returns how many records are new or different. Throws InputError, having
    /// stored nothing, if the event would pass its limit of stations or reports.
    std::size_t save(const std::string& event_id, const Observations& observations);

    /// In key order.
    Observations load(const std::string& event_id);

private:
    Database& database_;
};

}  // namespace vshake
