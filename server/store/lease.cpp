#include "server/store/lease.hpp"

#include <fmt/format.h>
#include <spdlog/spdlog.h>

#include <utility>

#include "server/base/crypto.hpp"
#include "server/store/schema.hpp"

namespace vshake {
namespace {

using namespace std::chrono_literals;

/// The database's clock alone decides when a lease lapses. The holder stops a second earlier, by its own.
constexpr auto lease_time = 5s;
constexpr auto between_bids = 1s;
constexpr auto lease_patience = 2500ms;

}  // namespace

Lease::Lease(const std::string& url, std::shared_ptr<NodeState> node)
    : node_(std::move(node)),
      engine_(new PostgresEngine(url, lease_patience)),
      database_(std::unique_ptr<Engine>(engine_), nullptr),
      holder_(random_hex(8)) {
    try {
        bid();
    } catch (const Unreachable& error) {
        note_failure(error);
    }
}

void Lease::bid() {
    if (!node_->is_reachable) {
        migrate(database_);
    }
    const auto start = std::chrono::steady_clock::now();
    const std::string expiry = fmt::format("clock_timestamp() + interval '{} s'", lease_time.count());
    end_stuck_writer();
    auto term = database_.integer("UPDATE lease SET expires = " + expiry + " WHERE holder = ? RETURNING term", holder_);
    if (term == 0) {
        // While the old leader is still inside a transaction, its row is passed over, and not awaited.
        term = database_.integer(
            "UPDATE lease SET term = term + 1, holder = ?, expires = " + expiry +
                " WHERE term IN "
                "(SELECT term FROM lease WHERE expires < clock_timestamp() FOR UPDATE SKIP LOCKED) RETURNING term",
            holder_);
    }
    if (term != node_->term) {
        spdlog::info("this node {}", term == 0 ? "no longer leads" : fmt::format("leads, in term {}", term));
    }
    node_->term = term;
    node_->leads_until = term == 0 ? start : start + lease_time - 1s;
    last_bid_ = start;
    if (!node_->is_reachable.exchange(true)) {
        write_count_ = -1;
        logged_failure_.clear();
    }
}

/// If a node freezes while it sends a statement or takes its rows, none of PostgreSQL's timeouts ends its session, and
/// nobody else could ever write. A node that still ran would have given the statement up by now. The row's xmax names
/// the transaction whose turn it is.
void Lease::end_stuck_writer() {
    const std::string sql = fmt::format(
        "SELECT count(pg_terminate_backend(pid)) FROM pg_stat_activity WHERE backend_xid = (SELECT xmax FROM "
        "write_count) AND usename = current_user AND state = 'active' AND wait_event_type = 'Client' AND "
        "state_change < clock_timestamp() - interval '{} s'",
        node_patience.count());
    try {
        if (database_.integer(sql) > 0) {
            spdlog::warn("a writer had stopped in the middle of a statement; its session with the database was ended");
        }
    } catch (const Unreachable&) {
        throw;
    } catch (const StorageError& error) {
        // An administrator may have withheld the right to do this, and the node must work without it.
        spdlog::debug("cannot look for a stuck writer: {}", error.what());
    }
}

void Lease::note_failure(const StorageError& error) {
    node_->is_reachable = false;
    node_->leads_until = std::chrono::steady_clock::now();
    const std::string cause =
        dynamic_cast<const Unreachable*>(&error) == nullptr ? error.what() : engine_->last_failure();
    if (std::exchange(logged_failure_, cause) != cause) {
        spdlog::error("the database cannot be used: {}", cause);
    }
}

bool Lease::keep() {
    try {
        if (!node_->is_reachable || std::chrono::steady_clock::now() - last_bid_ >= between_bids) {
            bid();
        }
        // News can be lost with a connection, and quiet writes send none, so the count is polled too.
        engine_->wait_for_news(200ms);
        const auto count = database_.integer("SELECT count FROM write_count");
        return std::exchange(write_count_, count) != count;
    } catch (const StorageError& error) {
        note_failure(error);
        return false;
    }
}

void Lease::give_up() {
    node_->leads_until = std::chrono::steady_clock::now();
    try {
        if (node_->is_reachable) {
            database_.integer("UPDATE lease SET expires = 'epoch' WHERE holder = ? RETURNING term", holder_);
        }
    } catch (const StorageError&) {
        // It lapses by itself.
    }
}

}  // namespace vshake
