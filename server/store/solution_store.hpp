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
    std::string source_id;        ///< the id in full, as the source writes it; empty if release 28a6bb7 stored it
    bool is_founder = false;      ///< the event was made from it, and so keeps it
    bool is_typed_other = false;  ///< it was "other event" from the first, so that type is no withdrawal

    /// The fullest id that is known.
    const std::string& full_id() const { return source_id.empty() ? origin.id : source_id; }
};

/// The latest solution from each source, for each event.
class SolutionStore {
public:
    explicit SolutionStore(Database& database) : database_(database) {}

    void save(const std::string& event_id, const Solution& solution);
    void remove(const std::string& event_id, const std::string& source);
    /// Lists an event's solutions in the order in which they were received.
    std::vector<Solution> of_event(const std::string& event_id);
    /// Lists the events that have a solution from this source with an origin time in the range.
    std::vector<std::string> events_with(const std::string& source, UtcTime first, UtcTime last);
    /// Lists the names of all sources and agencies that have given a solution.
    std::vector<std::string> known_names();
    /// Lists a source's solutions that are not withdrawn, and whose origin time is `time` or later.
    std::vector<Solution> standing_since(const std::string& source, UtcTime time);

private:
    Database& database_;
};

}  // namespace vshake
