#pragma once

#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "config/settings.hpp"
#include "core/domain/warning.hpp"
#include "core/formats/inputs.hpp"
#include "server/events/association.hpp"
#include "server/store/store.hpp"
#include "server/store/version_index.hpp"

namespace vshake {

class UnknownEvent : public std::runtime_error {
public:
    explicit UnknownEvent(const std::string& id);
};

/// Finds an event by its id or an alias. Throws UnknownEvent.
StoredEvent existing_event(Store& store, const std::string& id);

/// What became of an input.
struct Receipt {
    std::string event_id;  ///< empty if it made no event; `notes` say why
    bool is_new_event = false;
    std::size_t changed = 0;  ///< origins or observations that were new or different
    std::vector<std::string> notes;
};

/// How solutions came in.
struct Inlet {
    enum class Kind { post, watched_folder, feed };

    Kind kind = Kind::post;
    std::string name;
    bool is_history = false;  ///< from files that are days old, so nothing in it is a cause for alarm
};

/// The one way in for origins and observations. Each call returns once its input is on disk.
class Intake {
public:
    static constexpr std::size_t max_held_peaks = 100'000;

    Intake(Store& store, VersionIndex& index, const Settings& settings)
        : store_(store), index_(index), settings_(settings) {}

    /// An origin in vshake's own terms: its id says which event it is, and it takes effect at once.
    Receipt submit_origin(Event origin);
    /// Agencies' origins and withdrawals, each joined to its earthquake and weighed against the other solutions.
    std::vector<Receipt> submit_solutions(const Inputs& inputs, const Inlet& inlet);
    /// The source no longer stands by its solution. An event that nothing else supports is cancelled.
    Receipt withdraw(const Solution& solution);

    // These throw UnknownEvent.
    Receipt submit_observations(const std::string& event_id, const Observations& observations);
    Receipt withdraw_observations(const std::string& event_id, const Observations& observations);
    Receipt submit_rupture(const std::string& event_id, const Rupture& rupture);

    /// Each station must have its time. Returns a receipt for each event that has any of them; the rest are held.
    std::vector<Receipt> submit_timed_peaks(const std::vector<Station>& stations);

private:
    Receipt submit_solution(Solution solution, const OriginNote& note, const Inlet& inlet,
                            const std::set<std::string>& listed_ids);
    /// Says why the solution makes no event, or does not replace what its event holds. Nothing if it is to be used.
    std::optional<Message> reason_to_pass_over(const Solution& solution, const OriginNote& note, const Inlet& inlet,
                                               const std::optional<Match>& home);
    /// Lists the solution as passed over, unless it was posted: whoever posts is told in the reply.
    void report_passed_over(const Solution& solution, const Inlet& inlet, const Message& reason);
    /// Saves the solution in that event, or in a new one.
    Receipt house(Solution solution, const std::optional<Match>& home, std::vector<std::string> aliases);
    /// Takes a solution out of an event that it no longer belongs to.
    void unhouse(const std::string& event_id, Solution solution);
    /// Moves the solutions around that time that now fit another event better.
    void rehouse_strays(UtcTime around);
    /// Brings the event in line with its solutions, once `latest` is saved. Returns whether the event changed.
    bool follow_solutions(const StoredEvent& stored, const Solution& latest);
    /// Makes the event follow its preferred solution, or cancels it if there is none. Returns whether it changed.
    bool follow_preferred(const StoredEvent& stored, const Solution& latest);
    bool is_from_feed(const Solution& solution) const;
    bool is_withdrawn_by_feed(const std::string& event_id, const std::string& origin_id);
    /// A file or a post with the id that a feed has withdrawn is a copy of that entry, and nobody will withdraw it.
    /// Returns whether the event changed.
    bool withdraw_copies(const std::string& event_id, const Solution& latest);
    bool save_origin(const std::optional<StoredEvent>& stored, Event origin, bool keeps_rupture);

    Store& store_;
    VersionIndex& index_;
    const Settings& settings_;
};

}  // namespace vshake
