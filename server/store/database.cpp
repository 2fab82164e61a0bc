#include "server/store/database.hpp"

#include <atomic>
#include <span>
#include <utility>

#include "core/base/text.hpp"
#include "server/store/sqlite_engine.hpp"

namespace vshake {
namespace {

thread_local std::int64_t term_of_this_thread = 0;
std::atomic<std::uint64_t> reads_of_held_copies = 0;

}  // namespace

Fence::Fence(std::int64_t term) {
    term_of_this_thread = term;
}

Fence::~Fence() {
    term_of_this_thread = 0;
}

std::uint64_t held_copy_reads() {
    return reads_of_held_copies;
}

Database::Database(const std::filesystem::path& file, UtcClock clock)
    : engine_(std::make_unique<SqliteEngine>(file)), clock_(std::move(clock)) {}

Database::Database(std::unique_ptr<Engine> shared, std::unique_ptr<Engine> held_copy, UtcClock clock)
    : engine_(std::move(shared)), held_copy_(std::move(held_copy)), is_shared_(true), clock_(std::move(clock)) {}

bool Database::is_read_only() {
    const std::lock_guard lock(mutex_);
    return engine_->is_read_only();
}

void Database::reopen_if_read_only(Database& twin) {
    const std::scoped_lock lock(mutex_, twin.mutex_);
    if (!is_shared_ && (engine_->is_read_only() || twin.engine_->is_read_only())) {
        dynamic_cast<SqliteEngine&>(*engine_).reopen_with(dynamic_cast<SqliteEngine&>(*twin.engine_));
    }
}

bool Database::may_use_held_copy() const {
    return held_copy_ && scope_ == Scope::none && term_of_this_thread == 0;
}

/// A snapshot is rolled back, so the write would be lost without a word.
void Database::refuse_write_in_snapshot() const {
    if (scope_ == Scope::snapshot) {
        throw std::logic_error("a snapshot cannot write");
    }
}

Statement Database::run(std::string_view sql, std::span<const SqlValue> values) {
    std::unique_lock lock(mutex_);
    try {
        auto rows = engine_->run(sql, values);
        return {std::move(lock), std::move(rows)};
    } catch (const Unreachable&) {
        if (!may_use_held_copy()) {
            throw;
        }
    }
    ++reads_of_held_copies;
    try {
        auto rows = held_copy_->run(sql, values);
        return {std::move(lock), std::move(rows)};
    } catch (const StorageError&) {
        throw Unreachable();  // the copy does not hold that table
    }
}

Statement Database::run_among(std::string_view sql, const std::vector<std::string>& texts) {
    std::vector<SqlValue> values;
    std::string marks = "NULL";  // PostgreSQL refuses an empty list
    for (const auto& text : texts) {
        values.push_back(sql_value_of(text));
        marks += ", ?" + std::to_string(values.size());
    }
    return run(replaced(std::string(sql), "{}", marks), values);
}

int Database::write(std::string_view sql, std::span<const SqlValue> values) {
    int changes = 0;
    const auto body = [&] {
        auto statement = run(sql, values);
        refuse_write_in_snapshot();
        statement.next();
        changes = statement.row().changes();
    };
    if (is_shared_) {
        transaction(body, false);
    } else {
        body();
    }
    return changes;
}

void Database::execute_script(const std::string& sql) {
    const std::lock_guard lock(mutex_);
    engine_->run_script(sql);
}

void Database::transaction(const std::function<void()>& body, bool calls_on_commit) {
    const std::lock_guard lock(mutex_);
    refuse_write_in_snapshot();
    if (scope_ == Scope::transaction) {
        body();
        return;
    }
    scope_ = Scope::transaction;
    try {
        engine_->begin();
        // The lock keeps the term from changing until this transaction ends, and lets the lease be renewed.
        if (is_shared_ && term_of_this_thread != 0 &&
            integer("SELECT 1 FROM lease WHERE term = ? FOR KEY SHARE", term_of_this_thread) == 0) {
            throw StorageError("another node has become the leader");
        }
        body();
        engine_->commit(calls_on_commit);
    } catch (...) {
        engine_->roll_back();
        scope_ = Scope::none;
        after_commit_.clear();
        throw;
    }
    scope_ = Scope::none;
    for (const auto& action : std::exchange(after_commit_, {})) {
        action();
    }
    if (calls_on_commit) {
        on_commit_();
    }
}

void Database::after_commit(std::function<void()> action) {
    transaction([&] { after_commit_.push_back(std::move(action)); });
}

void Database::snapshot(const std::function<void()>& body) {
    const std::lock_guard lock(mutex_);
    // Writers take turns, so a transaction sees no other commit either.
    if (scope_ != Scope::none) {
        body();
        return;
    }
    try {
        const auto end = [](Database* database) {
            database->engine_->roll_back();
            database->scope_ = Scope::none;
        };
        const std::unique_ptr<Database, decltype(end)> ending(this, end);
        scope_ = Scope::snapshot;
        engine_->begin_snapshot();
        body();
    } catch (const Unreachable&) {
        if (!may_use_held_copy()) {
            throw;
        }
        // Each statement now falls back to the held copy, which stands still while the database is out of reach.
        body();
    }
}

void Database::abandon_transaction() {
    const std::lock_guard lock(mutex_);
    engine_->roll_back();
}

}  // namespace vshake
