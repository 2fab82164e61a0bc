#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/domain/event.hpp"

namespace vshake {

class Database;

/// How a solution came in.
struct Inlet {
    enum class Kind {
        post,
        watched_folder,
        feed,
        direct,  ///< posted in vshake's own format, where the id says which event it is
    };

    Kind kind = Kind::post;
    std::string name;         ///< of the token, the watcher or the feed
    bool is_history = false;  ///< from files that are days old, so nothing in it is a cause for alarm
};

/// What an operator has said of a solution's earthquake. It is kept with the solution, and so follows it.
struct Decision {
    enum class Kind { none, confirmed, cancelled, merged };

    Kind kind = Kind::none;
    std::int64_t arrival = 0;
    Event event;        ///< as the operator saw it
    std::string into;   ///< for a merge, an entry of the other event
    Event into_origin;  ///< which that entry then gave
};

/// A rupture that came apart from an origin, with the origin that it was checked against.
struct AttachedRupture {
    Event event;
    std::int64_t arrival = 0;
};

/// What one entry of one source's catalogue now says. A revision replaces it.
struct Solution {
    std::string entry;                   ///< its key, which no revision changes; unlike an id, it holds a slash
    Event origin;                        ///< under the source's own id
    std::string source;                  ///< a feed's name; else the agency; else the inlet's. Empty if posted directly
    std::string agency;                  ///< as the file names it
    std::string source_id;               ///< the id in full, as the source writes it; empty if schema 1 stored it
    std::vector<std::string> other_ids;  ///< that the source gives it, or once gave it
    Inlet inlet;
    std::optional<UtcTime> updated;  ///< as the file states it
    UtcTime received;
    std::int64_t first_arrival = 0;  ///< see SolutionStore::next_arrival()
    std::int64_t arrival = 0;        ///< of its latest change
    bool is_withdrawn = false;
    bool is_typed_other = false;      ///< it was "other event" from the first, so that type is no withdrawal
    std::string non_earthquake_type;  ///< if that is why it counts as withdrawn
    bool qualifies = false;           ///< it was posted, or has at some time been large enough and in the region
    double largest_magnitude = 0;     ///< that it has ever given
    std::string same_as;              ///< if it was sent under an event's id, the entry that this id named
    Decision decision;
    std::optional<AttachedRupture> attached_rupture;
    std::string event_id;  ///< no fact, but where association last put it; empty if in no event

    /// The fullest id that is known.
    const std::string& full_id() const { return source_id.empty() ? origin.id : source_id; }
    /// True if an operator has decided so, and its source has said nothing since.
    bool is_as_decided(Decision::Kind kind) const { return decision.kind == kind && arrival < decision.arrival; }
    bool is_direct() const { return inlet.kind == Inlet::Kind::direct; }
};

/// Every solution that was offered, whether or not it has made an event.
class SolutionStore {
public:
    explicit SolutionStore(Database& database) : database_(database) {}

    /// Gives a number above all that it gave before, by which facts and decisions are ordered even if the clock is not.
    std::int64_t next_arrival();

    void save(const Solution& solution);
    void set_event(const std::string& entry, const std::string& event_id);
    std::optional<Solution> find(const std::string& entry);
    /// Lists an event's solutions in the order of their latest changes.
    std::vector<Solution> of_event(const std::string& event_id);
    /// These two go by origin time.
    std::vector<Solution> between(UtcTime first, UtcTime last);
    std::int64_t count_between(UtcTime first, UtcTime last);
    /// Lists at least those of the source's solutions in the range that have or had this id.
    std::vector<Solution> named(const std::string& source, const std::string& id, UtcTime first, UtcTime last);
    /// Lists the names of all sources and agencies that have given a solution.
    std::vector<std::string> known_names();
    /// Lists a source's solutions that are not withdrawn, and whose origin time is `time` or later.
    std::vector<Solution> standing_since(const std::string& source, UtcTime time);
    /// Drops those that were received before then and are in no event, with what was addressed to them.
    void forget_unused_before(UtcTime received);

private:
    Database& database_;
};

}  // namespace vshake
