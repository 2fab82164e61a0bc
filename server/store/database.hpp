#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "core/base/time.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace vshake {

/// The database cannot be read or written: the disk is full, read-only or damaged.
class StorageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct Blob {
    std::string_view bytes;
};

/// One prepared statement, and the row it stands on. Holds the connection's lock while it lives.
class Statement {
public:
    Statement(std::unique_lock<std::recursive_mutex> lock, sqlite3* connection, std::string_view sql);

    template <typename Value>
    void bind(const Value& value) {
        if constexpr (std::is_integral_v<Value>) {
            bind_integer(value);
        } else if constexpr (std::is_floating_point_v<Value>) {
            bind_real(value);
        } else if constexpr (std::is_same_v<Value, UtcTime>) {
            bind_integer(value.time_since_epoch().count());
        } else if constexpr (std::is_same_v<Value, Blob>) {
            bind_blob(value.bytes);
        } else if constexpr (std::is_convertible_v<Value, std::string_view>) {
            bind_text(value);
        } else if (value.has_value()) {
            bind(*value);
        } else {
            ++bound_;  // left NULL
        }
    }

    /// Moves to the next row, if there is one.
    bool next();

    bool is_null(int column) const;
    std::int64_t integer(int column) const;
    double real(int column) const;
    std::string text(int column) const;
    std::optional<UtcTime> optional_time(int column) const {
        return is_null(column) ? std::nullopt : std::optional(time(column));
    }
    UtcTime time(int column) const { return UtcTime(std::chrono::milliseconds(integer(column))); }

private:
    void bind_integer(std::int64_t value);
    void bind_real(double value);
    void bind_text(std::string_view value);
    void bind_blob(std::string_view value);

    std::unique_lock<std::recursive_mutex> lock_;
    sqlite3* connection_;
    std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_;
    int bound_ = 0;
};

inline std::string first_text(const Statement& row) {
    return row.text(0);
}

/// One SQLite connection, shared between threads. Every failure is a StorageError.
class Database {
public:
    /// On a full or read-only disk, an existing database is opened for reading alone.
    explicit Database(const std::filesystem::path& file, UtcClock clock = vshake::now);

    UtcTime now() const { return clock_(); }

    bool is_read_only();
    /// Tries again for writing. `twin` is this process's other connection to the file: SQLite shares the log's index
    /// and the file's locks between the two, so they must close together.
    void reopen_if_read_only(Database& twin);

    /// Values go in by `?` placeholders only.
    template <typename... Values>
    Statement query(std::string_view sql, const Values&... values) {
        std::unique_lock lock(mutex_);  // first, since the connection may be reopened
        Statement statement(std::move(lock), connection_.get(), sql);
        (statement.bind(values), ...);
        return statement;
    }

    /// Every row, through `convert`.
    template <typename Convert, typename... Values>
    auto list(Convert convert, std::string_view sql, const Values&... values) {
        std::vector<std::invoke_result_t<Convert, const Statement&>> rows;
        for (auto statement = query(sql, values...); statement.next();) {
            rows.push_back(convert(statement));
        }
        return rows;
    }

    /// The first row, if any, through `convert`.
    template <typename Convert, typename... Values>
    auto first(Convert convert, std::string_view sql, const Values&... values) {
        auto statement = query(sql, values...);
        return statement.next() ? std::optional(convert(statement)) : std::nullopt;
    }

    /// The second column of every row, by the first.
    template <typename... Values>
    std::map<std::string, std::string> text_map(std::string_view sql, const Values&... values) {
        std::map<std::string, std::string> texts;
        for (auto statement = query(sql, values...); statement.next();) {
            texts[statement.text(0)] = statement.text(1);
        }
        return texts;
    }

    /// The first column of the first row, or 0.
    template <typename... Values>
    std::int64_t integer(std::string_view sql, const Values&... values) {
        auto statement = query(sql, values...);
        return statement.next() ? statement.integer(0) : 0;
    }

    /// Returns the number of rows changed.
    template <typename... Values>
    int execute(std::string_view sql, const Values&... values) {
        auto statement = query(sql, values...);
        statement.next();
        return changes();
    }

    void execute_script(const std::string& sql);

    /// Stores all of `body`'s writes or none, on disk by the time it returns. A nested call joins the outer one.
    void transaction(const std::function<void()>& body, bool calls_on_commit = true);
    /// Runs `action` once the transaction under way has committed, before any other thread can use the database; or
    /// never, if it is rolled back. This is how memory is kept in step with the disk.
    void after_commit(std::function<void()> action);

    /// Called after each transaction that commits. Set it before other threads use the database.
    void on_commit(std::function<void()> callback) { on_commit_ = std::move(callback); }
    /// Keeps other threads out while `body` runs.
    void snapshot(const std::function<void()>& body);

private:
    // Both return an SQLite result code.
    int open();
    int connect(const std::string& parameters, const char* first_statements);
    int changes() const;

    std::filesystem::path file_;
    UtcClock clock_;
    std::vector<std::function<void()>> after_commit_;
    bool is_read_only_ = false;
    std::function<void()> on_commit_ = [] {};
    std::recursive_mutex mutex_;
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
};

}  // namespace vshake
