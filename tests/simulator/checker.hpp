#pragma once

// What must always hold, as docs/architecture.md lists it. The checker knows the true earthquakes and what each sender
// has said. It uses none of the server's rules.

#include <map>
#include <set>
#include <string>
#include <vector>

#include "tests/simulator/simulated_server.hpp"

namespace vshake::simulator {

struct Violation {
    std::string kind;  ///< starts with the invariant's number
    std::string detail;
};

/// The event that an id leads to, or null.
const SeenEvent* event_named(const View& view, const std::string& id);

/// Each check throws a Violation.
class Checker {
public:
    explicit Checker(const Night& night) : night_(night) {}

    /// Notes a step that the server has acknowledged.
    void note(const Step& step);
    void check(const View& view);
    /// Once the night is over: whoever chose an earthquake on the form is counted in it.
    void check_felt_answers(const View& view, const std::map<std::string, int>& counts) const;

    bool has_felt_answers() const { return !forms_.empty(); }
    /// How often invariant 4 could judge an earthquake, which it does only while the solutions agree.
    int earthquakes_judged() const { return earthquakes_judged_; }
    /// Whether the rule of invariant 6 ever had to act.
    bool has_seen_unconfirmed() const { return has_seen_unconfirmed_; }
    /// Whether a verdict ever rested on a finding alone.
    bool has_seen_found() const { return has_seen_found_; }

private:
    struct Observation {
        Station station;
        std::string id;     // that it was posted to
        std::string entry;  // whose folder holds it
        bool is_record = false;
    };

    void check_observations(const View& view) const;
    void check_large_solutions(const View& view) const;
    void check_identities(const View& view, const std::set<std::size_t>& neighbours);
    void check_versions(const View& view);
    void check_verdicts(const View& view);
    void check_messages(const View& view);
    void check_field_checks(const View& view);
    bool is_deleted_copy(const Listing& listing) const;
    /// The earthquakes close enough in time to be taken for each other, or for the one at that time.
    std::set<std::size_t> neighbours_at(UtcTime time) const;

    const Night& night_;
    std::map<std::string, Listing> standing_;          // by entry
    std::map<std::string, Observation> observations_;  // by sender, address and station
    std::vector<FeltForm> forms_;
    std::multimap<UtcTime, FieldCheck> field_checks_;  // by when they were made
    std::set<std::string> deleted_ids_;                // a folder's copy goes with them
    // Earthquakes of which a solution was ever rough or deleted, and those that an operator has acted on.
    std::set<std::size_t> rough_;
    std::set<std::size_t> denied_;
    std::set<std::size_t> operated_;
    std::map<std::string, std::vector<std::string>> versions_;
    std::size_t messages_checked_ = 0;
    std::map<std::size_t, int> first_messages_;  // by earthquake
    int earthquakes_judged_ = 0;
    bool has_seen_unconfirmed_ = false;
    bool has_seen_found_ = false;
};

/// How a night ended, without its ids: one line for each live earthquake.
struct Outcome {
    std::multiset<std::string> earthquakes;
    std::multiset<std::string> origins;
    std::multiset<std::string> observations;
    std::multiset<std::string> felt_answers;
    /// Each message, and what each event's map said after each step, without what the public may change.
    std::vector<std::string> told;
};

Outcome outcome_of(const View& view, const std::map<std::string, int>& felt_answers);
/// Adds what the maps now say to `told`; or the messages, at the end of the night.
void note_verdicts(const View& view, std::vector<std::string>& told);
void note_messages(const View& view, std::vector<std::string>& told);
/// A night must tell people the same with its crowds as without them.
void check_same_told(const Outcome& with_crowds, const Outcome& without);
void check_same_outcome(const Night& night, const Outcome& one, const Outcome& other);

}  // namespace vshake::simulator
