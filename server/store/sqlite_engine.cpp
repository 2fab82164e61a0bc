#include "server/store/sqlite_engine.hpp"

#include <sqlite3.h>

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

class SqliteRows : public Rows {
public:
    SqliteRows(sqlite3* connection, IdleStatements& idle, std::string_view sql, std::span<const SqlValue> values)
        : connection_(connection), idle_(idle), statement_(nullptr, sqlite3_finalize) {
        if (const auto found = idle.find(sql); found != idle.end()) {
            statement_ = std::move(idle.extract(found).mapped());
        } else {
            sqlite3_stmt* prepared = nullptr;
            check(connection,
                  sqlite3_prepare_v2(connection, sql.data(), static_cast<int>(sql.size()), &prepared, nullptr));
            statement_.reset(prepared);
        }
        for (std::size_t i = 0; i < values.size(); ++i) {
            check(connection, bind(static_cast<int>(i) + 1, values[i]));
        }
    }

    ~SqliteRows() override {
        constexpr std::size_t max_idle_statements = 200;
        sqlite3_reset(statement_.get());
        sqlite3_clear_bindings(statement_.get());
        if (idle_.size() >= max_idle_statements) {
            idle_.clear();
        }
        std::string sql = sqlite3_sql(statement_.get());
        idle_.emplace(std::move(sql), std::move(statement_));
    }

    bool next() override {
        const int result = sqlite3_step(statement_.get());
        check(connection_, result);
        return result == SQLITE_ROW;
    }

    int column_count() const override { return sqlite3_column_count(statement_.get()); }
    int changes() const override { return sqlite3_changes(connection_); }

    SqlValue value(int column) const override {
        sqlite3_stmt* row = statement_.get();
        const int type = sqlite3_column_type(row, column);
        if (type == SQLITE_INTEGER || type == SQLITE_FLOAT) {
            return {type == SQLITE_INTEGER ? SqlValue::Type::integer : SqlValue::Type::real, false,
                    sqlite3_column_int64(row, column), sqlite3_column_double(row, column)};
        }
        if (type == SQLITE_NULL) {
            return {};
        }
        const auto* bytes = static_cast<const char*>(sqlite3_column_blob(row, column));
        return {.type = type == SQLITE_TEXT ? SqlValue::Type::text : SqlValue::Type::blob,
                .is_null = false,
                .bytes = {bytes, static_cast<std::size_t>(sqlite3_column_bytes(row, column))}};
    }

private:
    int bind(int index, const SqlValue& value) {
        sqlite3_stmt* statement = statement_.get();
        if (value.is_null) {
            return sqlite3_bind_null(statement, index);
        }
        // A null pointer, as an empty view may have, would bind NULL.
        const char* bytes = value.bytes.empty() ? "" : value.bytes.data();
        const auto copied = SQLITE_TRANSIENT;  // NOLINT(performance-no-int-to-ptr)
        switch (value.type) {
            case SqlValue::Type::integer:
                return sqlite3_bind_int64(statement, index, value.integer);
            case SqlValue::Type::real:
                return sqlite3_bind_double(statement, index, value.real);
            case SqlValue::Type::blob:
                return sqlite3_bind_blob64(statement, index, bytes, value.bytes.size(), copied);
            default:
                return sqlite3_bind_text64(statement, index, bytes, value.bytes.size(), copied, SQLITE_UTF8);
        }
    }

    sqlite3* connection_;
    IdleStatements& idle_;
    PreparedStatement statement_;
};

}  // namespace

SqliteEngine::SqliteEngine(const std::filesystem::path& file)
    : file_(std::filesystem::absolute(file)), connection_(nullptr, sqlite3_close) {
    if (const int result = open(); result != SQLITE_OK) {
        throw StorageError("cannot open " + file.string() + ": " + sqlite3_errstr(result));
    }
}

int SqliteEngine::connect(const std::string& parameters, const char* first_statements) {
    idle_.clear();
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

int SqliteEngine::open() {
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

void SqliteEngine::reopen_with(SqliteEngine& twin) {
    twin.idle_.clear();
    twin.connection_.reset();
    open();  // a failure shows in each use, until the next attempt
    twin.open();
}

std::unique_ptr<Rows> SqliteEngine::run(std::string_view sql, std::span<const SqlValue> values) {
    return std::make_unique<SqliteRows>(connection_.get(), idle_, sql, values);
}

void SqliteEngine::run_script(const std::string& sql) {
    check(connection_.get(), sqlite3_exec(connection_.get(), sql.c_str(), nullptr, nullptr, nullptr));
}

void SqliteEngine::roll_back() {
    // After some errors SQLite has rolled back by itself, and this fails harmlessly.
    sqlite3_exec(connection_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
}

}  // namespace vshake
