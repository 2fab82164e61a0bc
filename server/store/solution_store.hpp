#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/domain/event.hpp"

namespace vshake {

class Database;

/// One source's account of an earthquake.
struct Solution {
    Event origin;                    ///< under the source's own id
    std::string source;              ///< a feed's name; else the agency; else the way it came in
    std::string agency;              ///< as the file names it
    std::optional<UtcTime> updated;  ///< as the file states it
    UtcTime received;
    bool is_withdrawn = false;
};

/// The latest solution from each source, for each event.
class SolutionStore {
public:
    explicit SolutionStore(Database& database) : database_(database) {}

    void save(const std::string& event_id, const Solution& solution);
    std::vector<Solution> of_event(const std::string& event_id);
    /// Lists a source's solutions that are not withdrawn, and whose origin time is `time` or later.
    std::vector<Solution> standing_since(const std::string& source, UtcTime time);

private:
    Database& database_;
};

}  // namespace vshake
