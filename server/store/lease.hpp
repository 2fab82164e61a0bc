#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <string>

#include "server/store/database.hpp"
#include "server/store/postgres_engine.hpp"

namespace vshake {

/// A node's bid for the lease, on a connection of its own, so that no long write holds it up. It is also how the node
/// learns whether the database can be reached, and that another node has committed.
class Lease {
public:
    /// Makes its first bid at once. Throws StorageError for a database that it reaches and may not use.
    Lease(const std::string& url, std::shared_ptr<NodeState> node);

    /// Renews the lease if that is due, or takes it if it has lapsed. Then waits briefly for news, and returns whether
    /// anything has been written since the last call.
    bool keep();
    /// Lets another node lead at once.
    void give_up();

private:
    void bid();
    void end_stuck_writer();
    void note_failure(const StorageError& error);

    std::shared_ptr<NodeState> node_;
    PostgresEngine* engine_;  // owned by database_
    Database database_;
    std::string holder_;
    std::chrono::steady_clock::time_point last_bid_;
    std::int64_t write_count_ = -1;
    std::string logged_failure_;
};

}  // namespace vshake
