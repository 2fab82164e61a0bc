#pragma once

#include <functional>
#include <stdexcept>
#include <string>

#include "core/observations.hpp"
#include "server/store/store.hpp"

namespace vshake {

class UnknownEvent : public std::runtime_error {
public:
    explicit UnknownEvent(const std::string& id);
};

/// What became of an input.
struct Receipt {
    std::string event_id;
    std::int64_t revision = 0;  ///< the first whose map includes the input
    bool is_new_event = false;
    std::size_t changed = 0;  ///< origins or observations that were new or different
};

/// The one way in for origins and observations. Each call returns once its input is on disk.
class Intake {
public:
    /// `on_change` is called after each transaction that changed something.
    Intake(Store& store, std::function<void()> on_change) : store_(store), on_change_(std::move(on_change)) {}

    Receipt submit_origin(const Event& event);
    /// Throws UnknownEvent.
    Receipt submit_observations(const std::string& event_id, const Observations& observations);

private:
    Receipt commit(const std::function<Receipt()>& change);

    Store& store_;
    std::function<void()> on_change_;
};

}  // namespace vshake
