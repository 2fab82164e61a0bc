#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace vshake {

/// The database cannot be read or written: the disk is full, read-only or damaged, or the server is out of reach.
class StorageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The database's server is out of reach. If that happened during a commit, the commit may have succeeded.
class Unreachable : public StorageError {
public:
    Unreachable() : StorageError("the database is out of reach") {}
};

/// A parameter or a column's value. Its bytes are borrowed.
struct SqlValue {
    enum class Type { unknown, integer, real, text, blob };

    Type type = Type::unknown;
    bool is_null = true;
    std::int64_t integer = 0;
    double real = 0;
    std::string_view bytes;
};

/// The result of one statement.
class Rows {
public:
    virtual ~Rows() = default;

    /// Moves to the next row, if there is one.
    virtual bool next() = 0;
    virtual int column_count() const = 0;
    /// It is valid until the next row.
    virtual SqlValue value(int column) const = 0;
    /// How many rows the statement changed. Call it after next().
    virtual int changes() const = 0;
};

/// One connection to SQLite or PostgreSQL, for one thread at a time. Statements are written in the SQL that both read,
/// with `?` or `?1` for a parameter. Every failure is a StorageError.
class Engine {
public:
    virtual ~Engine() = default;

    virtual std::unique_ptr<Rows> run(std::string_view sql, std::span<const SqlValue> values) = 0;
    virtual void run_script(const std::string& sql) = 0;

    /// Waits until no other connection is writing.
    virtual void begin() = 0;
    /// Begins a transaction that only reads, and sees no later commit. It holds up no writer, and roll_back() ends it.
    virtual void begin_snapshot() = 0;
    /// With `is_news`, other nodes are woken.
    virtual void commit(bool is_news) = 0;
    /// Never throws.
    virtual void roll_back() = 0;
    virtual bool is_read_only() const = 0;
};

}  // namespace vshake
