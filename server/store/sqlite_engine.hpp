#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "server/store/engine.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace vshake {

using PreparedStatement = std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>;
/// Statements that are not running, by their SQL. Parsing a small one takes far longer than running it.
using IdleStatements = std::multimap<std::string, PreparedStatement, std::less<>>;

class SqliteEngine : public Engine {
public:
    /// On a full or read-only disk, an existing database is opened for reading alone.
    explicit SqliteEngine(const std::filesystem::path& file);

    std::unique_ptr<Rows> run(std::string_view sql, std::span<const SqlValue> values) override;
    void run_script(const std::string& sql) override;
    void begin() override { run_script("BEGIN IMMEDIATE"); }
    void begin_snapshot() override { run_script("BEGIN"); }
    void commit(bool /*is_news*/) override { run_script("COMMIT"); }
    void roll_back() override;
    bool is_read_only() const override { return is_read_only_; }

    /// Tries again for writing. `twin` is this process's other connection to the file: SQLite shares the log's index
    /// and the file's locks between the two, so they must close together.
    void reopen_with(SqliteEngine& twin);

private:
    // Both return an SQLite result code.
    int open();
    int connect(const std::string& parameters, const char* first_statements);

    std::filesystem::path file_;
    bool is_read_only_ = false;
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
    IdleStatements idle_;  // they must go before the connection does
};

}  // namespace vshake
