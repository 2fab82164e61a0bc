#pragma once

// The real intake, store, publisher and outbox under a virtual clock, and all that a client could see of them.

#include <atomic>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "tests/server/pipeline.hpp"
#include "tests/simulator/night.hpp"
#include "tests/support/mock_service.hpp"

namespace vshake::simulator {

/// What an event's latest map says. Verdicts are by county, and under "" for the country.
struct SeenMap {
    std::map<std::string, Json> verdicts;
    std::map<std::string, Json> verdicts_of_origin;  ///< of a map with no observations, if that can be made
    std::string status;
    double magnitude = 0;
    bool warns_of_unconfirmed = false;
    bool is_growing = false;
    std::map<std::string, std::string> checks;  ///< as in SeenEvent
};

/// A message that the gateway has accepted.
struct Delivered {
    std::string subscriber;
    std::string county;    ///< the subscriber's, or "" for the country
    std::string event_id;  ///< empty for an alarm
    bool is_sms = false;
    std::int64_t number = 0;           ///< counts up in the order in which messages were made
    std::optional<Event> origin_told;  ///< only if the message gives a map's level
    Event origin_mapped;
    std::string body;
};

struct SeenEvent {
    Event origin;
    bool is_live = false;
    bool has_failed = false;  ///< it has no map, and none is owed
    std::string superseded_by;
    std::set<std::string> ids;        ///< its own, and its aliases
    std::set<std::string> solutions;  ///< the standing ones, as solution_name() writes them
    std::vector<Station> stations;
    std::map<std::string, std::string> checks;  ///< by county: the last word, and after a space any finding
    std::vector<std::string> versions;          ///< what each says, with the hashes of its files
    std::optional<SeenMap> map;
};

struct View {
    std::vector<SeenEvent> events;
    std::map<std::string, std::string> unused;  ///< "waiting", "replaced" or "cancelled", by a station's name
    std::string alarms;
    std::vector<Delivered> messages;
    std::map<std::string, std::string> subscribers;  ///< the county of each, by its name
    bool is_busy = false;                            ///< a map is owed, or a message is unsent
};

std::string solution_name(const Event& origin);

class SimulatedServer {
public:
    explicit SimulatedServer(const Night& night);

    /// Corrections that fall due meanwhile are announced, as the server's own timer would.
    void set_time(UtcTime time);
    /// Returns false if the server refused the step.
    bool apply(const Step& step);
    /// Reads the inputs of the maps that are owed. They are published after that many calls of advance_builds().
    void start_builds(int steps);
    void advance_builds();
    /// Builds the maps that are owed, and sends the messages that are due.
    void catch_up();
    /// Does so once the gateway is back, and two minutes have passed.
    void fall_quiet();
    /// Pools the felt answers, and gives their number by event.
    std::map<std::string, int> count_felt_answers();
    View view();

private:
    void start();
    void finish_builds();
    void take(const Listing& listing, const std::string& sender);
    void take(const Peaks& peaks, const std::string& sender);
    void take(const FeltForm& form, const std::string& sender);
    void take(const FieldCheck& check, const std::string& sender);
    void take(const Operation& operation, const std::string& sender);
    void take(Mishap mishap, const std::string& sender);
    SeenMap seen_map(const StoredVersion& version);
    void put_in_folder(const Listing& listing);

    const Night& night_;
    test::TemporaryFolder folder_;
    std::atomic<bool> gateway_refuses_ = false;
    std::mutex messages_mutex_;
    Delivered under_way_;
    std::vector<Delivered> messages_;
    test::MockService gateway_;
    std::unique_ptr<test::Pipeline> pipeline_;
    std::vector<StoredRevision> building_;
    int steps_until_built_ = 0;
    std::map<std::string, std::map<std::string, Listing>> catalogues_;  // by feed and entry
    std::map<std::string, std::string> merged_ids_;  // the event that an id led to when it was merged
    std::map<std::string, SeenMap> maps_;            // by the version's key
};

}  // namespace vshake::simulator
