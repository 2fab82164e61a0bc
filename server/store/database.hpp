#pragma once

#include <array>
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
#include "server/store/engine.hpp"

namespace vshake {

struct Blob {
    std::string_view bytes;
};

template <typename Value>
SqlValue sql_value_of(const Value& value) {
    if constexpr (std::is_integral_v<Value>) {
        return {SqlValue::Type::integer, false, static_cast<std::int64_t>(value)};
    } else if constexpr (std::is_floating_point_v<Value>) {
        return {SqlValue::Type::real, false, 0, value};
    } else if constexpr (std::is_same_v<Value, UtcTime>) {
        return sql_value_of(value.time_since_epoch().count());
    } else if constexpr (std::is_same_v<Value, Blob>) {
        return {.type = SqlValue::Type::blob, .is_null = false, .bytes = value.bytes};
    } else if constexpr (std::is_convertible_v<Value, std::string_view>) {
        return {.type = SqlValue::Type::text, .is_null = false, .bytes = value};
    } else {
        // PostgreSQL must know the type of a NULL too.
        return value.has_value() ? sql_value_of(*value) : SqlValue{sql_value_of(typename Value::value_type()).type};
    }
}

/// One statement, and the row it stands on. Holds the connection's lock while it lives.
class Statement {
public:
    Statement(std::unique_lock<std::recursive_mutex> lock, std::unique_ptr<Rows> rows)
        : lock_(std::move(lock)), rows_(std::move(rows)) {}

    /// Moves to the next row, if there is one.
    bool next() { return rows_->next(); }
    const Rows& row() const { return *rows_; }

    bool is_null(int column) const { return rows_->value(column).is_null; }
    std::int64_t integer(int column) const { return rows_->value(column).integer; }
    double real(int column) const { return rows_->value(column).real; }
    std::string text(int column) const { return std::string(rows_->value(column).bytes); }
    std::optional<UtcTime> optional_time(int column) const {
        return is_null(column) ? std::nullopt : std::optional(time(column));
    }
    UtcTime time(int column) const { return UtcTime(std::chrono::milliseconds(integer(column))); }

private:
    std::unique_lock<std::recursive_mutex> lock_;
    std::unique_ptr<Rows> rows_;
};

inline std::string first_text(const Statement& row) {
    return row.text(0);
}

/// While one lives, this thread works as the leader of that term. Its writes fail once another node has taken the
/// lease, and its reads never come from the held copy, which may be old.
class Fence {
public:
    explicit Fence(std::int64_t term);
    ~Fence();
    Fence(const Fence&) = delete;
    Fence& operator=(const Fence&) = delete;
};

/// How many of this process's reads have gone to a held copy. An answer is current if this stood still meanwhile.
std::uint64_t held_copy_reads();

/// One connection, shared between threads. Every failure is a StorageError.
class Database {
public:
    /// Opens an SQLite file.
    explicit Database(const std::filesystem::path& file, UtcClock clock = vshake::now);
    /// Uses PostgreSQL. While that is out of reach, reads go to `held_copy`, if there is one.
    Database(std::unique_ptr<Engine> shared, std::unique_ptr<Engine> held_copy, UtcClock clock = vshake::now);

    UtcTime now() const { return clock_(); }
    bool is_shared() const { return is_shared_; }

    bool is_read_only();
    /// Tries an SQLite file again for writing, together with this process's other connection to it.
    void reopen_if_read_only(Database& twin);

    /// Values go in by `?` placeholders only. A statement that writes must be inside a transaction.
    template <typename... Values>
    Statement query(std::string_view sql, const Values&... values) {
        return run(sql, std::array<SqlValue, sizeof...(Values)>{sql_value_of(values)...});
    }
    Statement run(std::string_view sql, std::span<const SqlValue> values);

    /// Every row, through `convert`.
    template <typename Convert, typename... Values>
    auto list(Convert convert, std::string_view sql, const Values&... values) {
        std::vector<std::invoke_result_t<Convert, const Statement&>> rows;
        for (auto statement = query(sql, values...); statement.next();) {
            rows.push_back(convert(statement));
        }
        return rows;
    }

    /// The same, for a statement whose `{}` stands for a list of texts, as in `id IN ({})`.
    template <typename Convert>
    auto list_among(Convert convert, std::string_view sql, const std::vector<std::string>& texts) {
        std::vector<std::invoke_result_t<Convert, const Statement&>> rows;
        for (auto statement = run_among(sql, texts); statement.next();) {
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
        return write(sql, std::array<SqlValue, sizeof...(Values)>{sql_value_of(values)...});
    }
    int write(std::string_view sql, std::span<const SqlValue> values);

    void execute_script(const std::string& sql);
    /// Ends a transaction that a script began, without committing it.
    void abandon_transaction();

    /// Stores all of `body`'s writes or none, on disk by the time it returns. A nested call joins the outer one.
    void transaction(const std::function<void()>& body, bool calls_on_commit = true);
    /// Runs `action` once the transaction under way has committed, before any other thread can use the database; or
    /// never, if it is rolled back. This is how memory is kept in step with the disk.
    void after_commit(std::function<void()> action);

    /// Called after each transaction that commits. Set it before other threads use the database.
    void on_commit(std::function<void()> callback) { on_commit_ = std::move(callback); }
    /// Runs `body`, whose reads all see the database as it was at one moment. It must not write. If the database goes
    /// out of reach meanwhile, it runs again from its start, for the held copy. A nested call joins the outer one.
    void snapshot(const std::function<void()>& body);

private:
    enum class Scope { none, snapshot, transaction };

    Statement run_among(std::string_view sql, const std::vector<std::string>& texts);
    bool may_use_held_copy() const;
    void refuse_write_in_snapshot() const;

    std::unique_ptr<Engine> engine_;
    std::unique_ptr<Engine> held_copy_;
    bool is_shared_ = false;
    UtcClock clock_;
    Scope scope_ = Scope::none;
    std::vector<std::function<void()>> after_commit_;
    std::function<void()> on_commit_ = [] {};
    std::recursive_mutex mutex_;
};

}  // namespace vshake
