#include "server/store/store.hpp"

#include "core/base/files.hpp"
#include "server/store/held_copy.hpp"
#include "server/store/schema.hpp"
#include "server/store/table_copy.hpp"

namespace vshake {

std::filesystem::path database_path(const std::filesystem::path& data_dir) {
    return data_dir / "vshake.db";
}

void copy_database(const std::filesystem::path& from_dir, const std::filesystem::path& to_dir) {
    Database original(database_path(from_dir));
    needs_migration(original);  // throws if it is from a newer release, or not vshake's
    create_folders(to_dir);
    original.execute("VACUUM INTO ?", database_path(to_dir).string());
    // The copy is made without WAL, and is not synced. This change of mode syncs it.
    Database(database_path(to_dir)).execute_script("PRAGMA journal_mode = WAL");
}

Store::Store(const std::filesystem::path& data_dir, UtcClock clock) : Store(data_dir, "", nullptr, std::move(clock)) {}

Store::Store(const std::filesystem::path& data_dir, const std::string& url, std::shared_ptr<const NodeState> node,
             UtcClock clock)
    : node_(std::move(node)) {
    if (url.empty()) {
        create_folders(data_dir);
        database_ = std::make_unique<Database>(database_path(data_dir), std::move(clock));
        migrate(*database_);
        return;
    }
    // A command may have whole tables to read.
    auto engine = std::make_unique<PostgresEngine>(url, node_ ? node_patience : std::chrono::seconds(120), node_);
    const PostgresEngine& postgres = *engine;
    database_ =
        std::make_unique<Database>(std::move(engine), node_ ? HeldCopy::open(data_dir) : nullptr, std::move(clock));
    try {
        if (!node_) {
            migrate(*database_);
        }
    } catch (const Unreachable& error) {
        throw StorageError(error.what() + (": " + postgres.last_failure()));
    }
}

bool Store::is_shared() const {
    return database_->is_shared();
}

bool Store::leads() const {
    return !node_ || node_->leads();
}

std::int64_t Store::leader_term() const {
    return node_ ? node_->term.load() : 0;
}

bool Store::as_leader(const std::function<void()>& job) {
    const std::int64_t term = leader_term();
    if (!leads() || (node_ && term == 0)) {
        return false;
    }
    const Fence fence(term);
    job();
    return true;
}

std::string Store::server_setting(const std::string& name) {
    return database_->first(first_text, "SELECT current_setting(?)", name).value_or("");
}

std::int64_t Store::standby_count() {
    return database_->integer("SELECT count(*) FROM pg_stat_replication");
}

void Store::copy_to(Store& target, const std::function<void()>& finish) {
    copy_all_tables(*database_, *target.database_, finish);
}

Store::~Store() = default;

UtcTime Store::now() const {
    return database_->now();
}

void Store::after_commit(std::function<void()> action) {
    database_->after_commit(std::move(action));
}

bool Store::is_read_only() {
    return database_->is_read_only();
}

void Store::reopen_if_read_only(Store& twin) {
    database_->reopen_if_read_only(*twin.database_);
}

void Store::transaction(const std::function<void()>& body) {
    database_->transaction(body);
}

void Store::quiet_transaction(const std::function<void()>& body) {
    database_->transaction(body, false);
}

void Store::on_commit(std::function<void()> callback) {
    database_->on_commit(std::move(callback));
}

void Store::run_in_snapshot(const std::function<void()>& body) {
    database_->snapshot(body);
}

}  // namespace vshake
