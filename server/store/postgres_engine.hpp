#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "server/store/engine.hpp"

struct pg_conn;
struct pg_result;

namespace vshake {

/// What one node's connections know together. One of them, the lease's, finds it out for the others.
struct NodeState {
    std::atomic<bool> is_reachable = false;
    std::atomic<std::int64_t> term = 0;  ///< of the lease, while this node holds it
    std::atomic<std::chrono::steady_clock::time_point> leads_until{};

    bool leads() const { return std::chrono::steady_clock::now() < leads_until.load(); }
};

/// How long a server waits for one statement: longer than a writer that froze between statements holds its turn.
inline constexpr std::chrono::seconds node_patience{15};

/// A connection to the primary. It connects when it is first used, and again after any loss.
class PostgresEngine : public Engine {
public:
    /// A statement that takes longer than `patience` counts as a lost server. With `node`, nothing is tried or awaited
    /// while the node knows the database to be out of reach.
    PostgresEngine(std::string url, std::chrono::milliseconds patience,
                   std::shared_ptr<const NodeState> node = nullptr);

    std::unique_ptr<Rows> run(std::string_view sql, std::span<const SqlValue> values) override;
    void run_script(const std::string& sql) override;
    void begin() override;
    void begin_snapshot() override;
    void commit(bool is_news) override;
    void roll_back() override;
    bool is_read_only() const override { return node_ && !node_->is_reachable; }

    /// Returns once another connection has committed news, or after that long.
    void wait_for_news(std::chrono::milliseconds longest);
    /// Why the server was last out of reach. It may name hosts, and never a password.
    const std::string& last_failure() const { return last_failure_; }

private:
    using Result = std::unique_ptr<pg_result, void (*)(pg_result*)>;

    void connect();
    [[noreturn]] void lose(const std::string& cause);
    /// `send` starts the statement, and returns libpq's status.
    Result exchange(const std::function<int()>& send);
    Result await_result();

    std::string url_;
    std::chrono::milliseconds patience_;
    std::shared_ptr<const NodeState> node_;
    std::unique_ptr<pg_conn, void (*)(pg_conn*)> connection_;
    bool is_in_transaction_ = false;
    bool is_listening_ = false;
    bool was_commit_cut_short_ = false;
    std::string last_failure_;
};

}  // namespace vshake
