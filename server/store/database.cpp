#include "server/store/database.hpp"

#include <sqlite3.h>

#include <utility>

#include "core/base/text.hpp"

namespace vshake {
namespace {

void check(sqlite3* connection, int result) {
    if (result != SQLITE_OK && result != SQLITE_ROW && result != SQLITE_DONE) {
        throw StorageError(std::string("database: ") + sqlite3_errmsg(connection));
    }
}

std::string uri_of(const std::filesystem::path& absolute_path) {
    return "file://" + replaced(replaced(replaced(absolute_path.string(), "%", "%25"), "?", "%3F"), "#", "%23");
}

}  // namespace

Statement::Statement(std::unique_lock<std::recursive_mutex> lock, sqlite3* connection, std::string_view sql)
    : lock_(std::move(lock)), connection_(connection), statement_(nullptr, sqlite3_finalize) {
    sqlite3_stmt* prepared = nullptr;
    check(connection, sqlite3_prepare_v2(connection, sql.data(), static_cast<int>(sql.size()), &prepared, nullptr));
    statement_.reset(prepared);
}

void Statement::bind_integer(std::int64_t value) {
    check(connection_, sqlite3_bind_int64(statement_.get(), ++bound_, value));
}

void Statement::bind_real(double value) {
    check(connection_, sqlite3_bind_double(statement_.get(), ++bound_, value));
}

// A null pointer, as an empty view may have, would bind NULL.
void Statement::bind_text(std::string_view value) {
    check(connection_, sqlite3_bind_text64(statement_.get(), ++bound_, value.empty() ? "" : value.data(), value.size(),
                                           SQLITE_TRANSIENT, SQLITE_UTF8));  // NOLINT(performance-no-int-to-ptr)
}

void Statement::bind_blob(std::string_view value) {
    check(connection_, sqlite3_bind_blob64(statement_.get(), ++bound_, value.empty() ? "" : value.data(), value.size(),
                                           SQLITE_TRANSIENT));  // NOLINT(performance-no-int-to-ptr)
}

bool Statement::next() {
    const int result = sqlite3_step(statement_.get());
    check(connection_, result);
    return result == SQLITE_ROW;
}

bool Statement::is_null(int column) const {
    return sqlite3_column_type(statement_.get(), column) == SQLITE_NULL;
}

std::int64_t Statement::integer(int column) const {
    return sqlite3_column_int64(statement_.get(), column);
}

double Statement::real(int column) const {
    return sqlite3_column_double(statement_.get(), column);
}

std::string Statement::text(int column) const {
    const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement_.get(), column));
    return bytes == nullptr ? std::string() : std::string(bytes, sqlite3_column_bytes(statement_.get(), column));
}

Database::Database(const std::filesystem::path& file, UtcClock clock)
    : file_(std::filesystem::absolute(file)), clock_(std::move(clock)), connection_(nullptr, sqlite3_close) {
    if (const int result = open(); result != SQLITE_OK) {
        throw StorageError("cannot open " + file.string() + ": " + sqlite3_errstr(result));
    }
}

int Database::connect(const std::string& parameters, const char* first_statements) {
    connection_.reset();
    sqlite3* opened = nullptr;
    const int result =
        sqlite3_open_v2((uri_of(file_) + parameters).c_str(), &opened,
                        SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX, nullptr);
    connection_.reset(opened);
    if (result != SQLITE_OK) {
        return result;
    }
    sqlite3_busy_timeout(opened, 10'000);  // `vshake token` writes from another process
    // Closing a reader that holds no lock must not take the log away.
    sqlite3_db_config(opened, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, parameters.empty() ? 0 : 1, nullptr);
    return sqlite3_exec(opened, (first_statements + std::string("SELECT count(*) FROM sqlite_schema")).c_str(), nullptr,
                        nullptr, nullptr);
}

int Database::open() {
    // In WAL mode, only FULL syncs at every commit.
    const int result = connect("", "PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON;");
    is_read_only_ = result != SQLITE_OK || sqlite3_db_readonly(connection_.get(), "main") == 1;
    if (result != SQLITE_CANTOPEN && result != SQLITE_READONLY && result != SQLITE_IOERR && result != SQLITE_FULL) {
        return result;
    }
    // Even a reader of a WAL database makes two files beside it. Without them, a log can be indexed in memory by a
    // reader that takes itself to be alone; and with no log, the database is whole as it stands.
    std::error_code unreadable;
    const int fallback = std::filesystem::exists(file_.string() + "-wal", unreadable)
                             ? connect("?mode=ro&vfs=unix-none", "PRAGMA locking_mode = EXCLUSIVE;")
                             : connect("?mode=ro&immutable=1", "");
    return fallback == SQLITE_OK ? fallback : result;
}

bool Database::is_read_only() {
    const std::lock_guard lock(mutex_);
    return is_read_only_;
}

void Database::reopen_if_read_only(Database& twin) {
    const std::scoped_lock lock(mutex_, twin.mutex_);
    if (is_read_only_ || twin.is_read_only_) {
        twin.connection_.reset();
        open();  // a failure shows in each use, until the next attempt
        twin.open();
    }
}

void Database::execute_script(const std::string& sql) {
    const std::lock_guard lock(mutex_);
    check(connection_.get(), sqlite3_exec(connection_.get(), sql.c_str(), nullptr, nullptr, nullptr));
}

void Database::transaction(const std::function<void()>& body, bool calls_on_commit) {
    const std::lock_guard lock(mutex_);
    if (sqlite3_get_autocommit(connection_.get()) == 0) {
        body();
        return;
    }
    execute_script("BEGIN IMMEDIATE");
    try {
        body();
        execute_script("COMMIT");
    } catch (...) {
        // After some errors SQLite has rolled back by itself, and this fails harmlessly.
        sqlite3_exec(connection_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
        after_commit_.clear();
        throw;
    }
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
    body();
}

int Database::changes() const {
    return sqlite3_changes(connection_.get());
}

}  // namespace vshake
