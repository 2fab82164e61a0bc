#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "core/base/time.hpp"

namespace vshake {

class Database;

struct Delivery {
    std::int64_t id = 0;
    UtcTime created;
    int failures = 0;
    UtcTime next_attempt;
    std::string body;
};

/// Messages not yet delivered. Each is added in the transaction that publishes what it tells.
class OutboxStore {
public:
    explicit OutboxStore(Database& database) : database_(database) {}

    /// It also calls make_all_due().
    void add(const std::string& subscriber, const std::string& event_id, const std::string& body);
    /// The message to try soonest. Those of one event keep their order; one that is stuck holds up no other event.
    std::optional<Delivery> next_for(const std::string& subscriber);
    void postpone(std::int64_t id, UtcTime next_attempt);
    /// Starts their retries afresh and in step, so that they are tried in the order in which they were made.
    void make_all_due(const std::string& subscriber);
    void remove(std::int64_t id);
    std::int64_t count(const std::string& subscriber);
    /// True if an SMS that was made since then has yet to be tried.
    bool has_untried_sms(UtcTime since);
    /// Counts the messages of a superseded event as its survivor's, so that none is sent after a later one.
    void regroup(const std::string& subscriber, const std::string& event_id, const std::string& survivor_id);
    void readdress(const std::string& subscriber, const std::string& new_subscriber);

private:
    Database& database_;
};

}  // namespace vshake
