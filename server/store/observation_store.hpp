#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/domain/observations.hpp"

namespace vshake {

class Database;

/// A station or a report as a map uses it.
struct ObservationRecord {
    std::string key;
    std::string document;
};

struct ObservationRecords {
    std::vector<ObservationRecord> stations;
    std::vector<ObservationRecord> reports;

    Observations parsed() const;
};

/// From the least to the most: where an event has one station or report twice, the higher is used.
enum class Precedence {
    timed,           ///< it came with a time, and no event
    earlier_schema,  ///< its sender is not known
    gathered,        ///< vshake read, fetched or measured it
    posted,
    posted_by_operator,
};

struct Sender {
    std::string name;
    Precedence precedence = Precedence::posted;
};

/// What one sender has said of one station or report, at one address.
struct ObservationFact {
    std::string address;  ///< a solution's entry; or, for a timed peak, "@" and its time
    std::string list;     ///< "stations" or "reports"
    std::string key;
    Sender sender;
    std::int64_t arrival = 0;
    /// Of the peak, where that decides whose shaking it was: for timed peaks, and for those measured on records.
    std::optional<UtcTime> time;
    Location location;
    std::string document;
    std::string event_id;  ///< no fact, but where association last put it; empty while it waits

    bool is_timed() const { return sender.precedence == Precedence::timed; }
    /// Whether it is made of answers that anyone may have sent.
    bool is_public() const;
};

/// The observations as facts. `address` is left empty for timed peaks.
std::vector<ObservationFact> facts_of(const Observations& observations, const std::string& address,
                                      const Sender& sender, std::int64_t arrival);

/// How many of an event's stations and reports are now new, different or gone, by its id.
using ChangeCounts = std::map<std::string, std::size_t>;

/// Every observation that was acknowledged. No sender overwrites another: which one a map uses is decided on reading.
/// The highest precedence is used. Within it, a sender's later word replaces its earlier one, and of several senders'
/// the largest is used. Operators count as one sender, and each timed peak as a sender of its own.
class ObservationStore {
public:
    explicit ObservationStore(Database& database) : database_(database) {}

    /// Adds or replaces by address, key and sender, and puts each fact in the event that is paired with it.
    ChangeCounts save(const std::vector<std::pair<ObservationFact, std::string>>& facts_with_events);
    /// Takes these keys of the facts' sender out of the event, and those that an earlier schema stored.
    ChangeCounts remove(const std::string& event_id, const std::vector<ObservationFact>& facts);
    /// Throws InputError if the event has more stations or reports than one may have.
    void require_within_limits(const std::string& event_id);

    std::vector<ObservationFact> addressed_to(const std::string& entry);
    /// Lists only those of them that have a `time`.
    std::vector<ObservationFact> measured_for(const std::string& entry);
    /// Lists the facts whose `time` is in the range.
    std::vector<ObservationFact> between(UtcTime first, UtcTime last);
    /// Gives timed facts the event of the stored ones that they replace.
    void look_up_events(std::vector<ObservationFact>& facts);
    /// Lists an event's facts that others have replaced; or, for an empty id, those that wait.
    std::vector<ObservationFact> unused_in(const std::string& event_id);
    /// Counts those that came to the entry with that arrival, and are replaced in its event or wait.
    std::size_t count_unused(const std::string& event_id, const std::string& entry, std::int64_t arrival);
    /// These three are about timed peaks that wait for an event. The last returns how many it dropped.
    std::size_t held_count();
    void forget_held(const std::string& key, UtcTime time);
    int forget_held_before(UtcTime received);

    /// Loads both lists in the order of their keys, so that a map does not depend on the order of arrival. Call it
    /// inside a snapshot.
    ObservationRecords records_of(const std::string& event_id);
    std::vector<Station> stations_of(const std::string& event_id);
    /// Loads the reports whose place starts so.
    std::vector<Report> reports_of(const std::string& event_id, const std::string& prefix);
    /// Lists the ids of the events that have a station with this code.
    std::vector<std::string> events_with_station(const std::string& code);

    /// A station's traces and spectra, as JSON for display.
    void save_record(const std::string& entry, const std::string& station, std::int64_t arrival,
                     const std::string& document);
    std::optional<std::string> load_record(const std::string& event_id, const std::string& station);
    std::vector<std::string> recorded_stations(const std::string& event_id);

private:
    Database& database_;
};

}  // namespace vshake
