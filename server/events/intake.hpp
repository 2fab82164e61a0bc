#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "config/settings.hpp"
#include "core/formats/inputs.hpp"
#include "core/records/station_records.hpp"
#include "server/events/association.hpp"
#include "server/store/version_index.hpp"

namespace vshake {

class UnknownEvent : public std::runtime_error {
public:
    explicit UnknownEvent(const std::string& id);
};

/// Finds the event that an id or an alias leads to. Throws UnknownEvent.
StoredEvent existing_event(Store& store, const std::string& id);
/// The same, but the id of a superseded event gives that event, and not its survivor.
StoredEvent own_event(Store& store, const std::string& id);

/// What became of an input.
struct Receipt {
    std::string event_id;  ///< empty if it is in no event; `notes` say why
    bool is_new_event = false;
    std::size_t changed = 0;  ///< origins or observations that were new or different
    std::vector<std::string> notes;
    std::string entry;  ///< the solution's; send the observations that came with it to this address
};

/// The one way in for origins and observations. Each call stores facts, derives what follows from them, and returns
/// once both are on disk.
class Intake {
public:
    static constexpr std::size_t max_held_peaks = 100'000;
    /// Association compares every pair of solutions, so its work grows with the square of their number.
    static constexpr std::int64_t max_solutions_per_minute = 1000;

    Intake(Store& store, VersionIndex& index, const Settings& settings)
        : store_(store), index_(index), settings_(settings) {}

    /// Takes an origin in vshake's own format. Its id says which event it is, and it takes effect at once.
    Receipt submit_origin(const Event& origin, const std::string& sender = "vshake");
    /// Agencies' origins and withdrawals. The receipts are in the order of the origins.
    std::vector<Receipt> submit_solutions(const Inputs& inputs, const Inlet& inlet);
    /// The source no longer stands by its solution. An event that nothing else supports is cancelled.
    Receipt withdraw(const Solution& solution);

    // An address is a solution's entry, or an id that names one. What is sent there follows that solution from event to
    // event. These throw UnknownEvent.
    Receipt submit_observations(const std::string& address, const Observations& observations,
                                const Sender& sender = {});
    /// Stations that were measured on records, with their traces and spectra for display.
    Receipt submit_records(const std::string& address, const RecordedStations& recorded, const Sender& sender);
    /// Takes back only what this sender has given.
    Receipt withdraw_observations(const std::string& address, const Observations& observations,
                                  const Sender& sender = {});
    Receipt submit_rupture(const std::string& address, const Rupture& rupture);

    /// Each station must have its time. Returns a receipt for each event that has any of them; the rest are held.
    std::vector<Receipt> submit_timed_peaks(const std::vector<Station>& stations, const std::string& sender = "");

private:
    Solution solution_at(const std::string& address);
    void add_solution(Solution& solution, std::size_t position);
    /// Derives the events again, and says in each receipt what became of its entry.
    void settle(const std::vector<Solution>& changed, const std::string& actor, std::span<Receipt> receipts);
    Receipt submit_facts(const std::string& address, const Observations& observations, const Sender& sender,
                         bool are_measured);

    Store& store_;
    VersionIndex& index_;
    const Settings& settings_;
};

}  // namespace vshake
