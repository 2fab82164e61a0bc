#pragma once

#include <filesystem>
#include <functional>
#include <memory>

#include "core/domain/warning.hpp"
#include "server/store/asset_store.hpp"
#include "server/store/bookmark_store.hpp"
#include "server/store/check_store.hpp"
#include "server/store/event_store.hpp"
#include "server/store/exercise_store.hpp"
#include "server/store/felt_store.hpp"
#include "server/store/notice_store.hpp"
#include "server/store/observation_store.hpp"
#include "server/store/operator_store.hpp"
#include "server/store/outbox_store.hpp"
#include "server/store/remark_store.hpp"
#include "server/store/solution_store.hpp"
#include "server/store/token_store.hpp"
#include "server/store/version_store.hpp"

namespace vshake {

struct NodeState;

/// One connection to the database: SQLite in a data folder, or a shared PostgreSQL.
/// All SQL is behind its parts. Safe to share between threads.
class Store {
public:
    /// Creates or migrates the database. Throws StorageError.
    explicit Store(const std::filesystem::path& data_dir, UtcClock clock = vshake::now);
    /// The same for an empty `url`, and otherwise PostgreSQL. A server passes its `node`: the store then opens even if
    /// the database is out of reach, and reads from the folder's held copy while it is.
    Store(const std::filesystem::path& data_dir, const std::string& url,
          std::shared_ptr<const NodeState> node = nullptr, UtcClock clock = vshake::now);
    ~Store();

    bool is_shared() const;
    bool leads() const;
    /// Rises each time the lease passes to another node. It is 0 on SQLite, and on a node that does not hold the lease.
    std::int64_t leader_term() const;
    /// Runs the job only if this node leads, as a server on SQLite always does. Its writes fail once the lease is lost.
    bool as_leader(const std::function<void()>& job);
    /// Brings memory in step with what other nodes have committed. Call it before telling a client of a new version.
    std::function<void()> catch_up = [] {};

    UtcTime now() const;

    /// True if the disk was full or read-only when it was opened.
    bool is_read_only();
    /// Tries again for writing, together with this process's other store in the same folder.
    void reopen_if_read_only(Store& twin);

    /// Stores all of `body`'s writes or none, on disk by the time it returns.
    void transaction(const std::function<void()>& body);
    /// The same, but without calling on_commit(), for frequent writes that nothing waits for.
    void quiet_transaction(const std::function<void()>& body);
    /// Runs `action` once the transaction under way has committed, before any other thread can use the store; or never,
    /// if it is rolled back. This is how memory is kept in step with the disk.
    void after_commit(std::function<void()> action);

    /// Called after each transaction that commits. Set it before other threads use the store.
    void on_commit(std::function<void()> callback);
    /// Says where an epicentre is, for the documents that are stored with notices and messages. Set it likewise.
    std::function<std::optional<Message>(Location)> where = [](Location) { return std::nullopt; };

    /// Returns what `read` returns. Its statements all see the store as it was at one moment, so an answer that needs
    /// several never shows half of a transaction. It may run twice, and must not write. It keeps other threads
    /// from this connection, so leave long parsing until afterwards.
    template <typename Read>
    auto snapshot(const Read& read) {
        std::optional<std::invoke_result_t<Read>> result;
        run_in_snapshot([&] { result = read(); });
        return std::move(result).value();
    }

    /// Copies and compares every table, into an empty store of the other engine. `finish` runs before that commits.
    void copy_to(Store& target, const std::function<void()>& finish);

    /// Gives one of PostgreSQL's settings.
    std::string server_setting(const std::string& name);
    /// Counts the standbys that are connected to PostgreSQL.
    std::int64_t standby_count();

    AssetStore assets() { return AssetStore(*database_); }
    CheckStore checks() { return CheckStore(*database_); }
    EventStore events() { return EventStore(*database_); }
    FeltStore felt() { return FeltStore(*database_); }
    ObservationStore observations() { return ObservationStore(*database_); }
    VersionStore versions() { return VersionStore(*database_); }
    NoticeStore notices() { return NoticeStore(*database_); }
    SolutionStore solutions() { return SolutionStore(*database_); }
    ExerciseStore exercises() { return ExerciseStore(*database_); }
    OperatorStore operations() { return OperatorStore(*database_); }
    OutboxStore outbox() { return OutboxStore(*database_); }
    BookmarkStore bookmarks(std::string topic) { return {*database_, std::move(topic)}; }
    RemarkStore passed_over() { return {*database_, "passed over"}; }
    RemarkStore alarms() { return {*database_, "alarms"}; }
    TokenStore tokens() { return TokenStore(*database_); }

private:
    void run_in_snapshot(const std::function<void()>& body);

    std::shared_ptr<const NodeState> node_;
    std::unique_ptr<Database> database_;
};

std::filesystem::path database_path(const std::filesystem::path& data_dir);

/// Writes a consistent copy of a data folder's SQLite database into another, without holding writers up. Unlike a
/// Store, it migrates neither, so the release that wrote the original can still open both.
void copy_database(const std::filesystem::path& from_dir, const std::filesystem::path& to_dir);

}  // namespace vshake
