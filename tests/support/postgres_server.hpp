#pragma once

#include <memory>
#include <set>
#include <string>
#include <vector>

#include "tests/support/process.hpp"

namespace vshake::test {

/// A private PostgreSQL that listens only on a socket in its own folder.
class PostgresServer {
public:
    /// `language` is that of its messages, if the settings give lc_messages another locale than C.
    explicit PostgresServer(std::vector<std::string> settings = {}, std::string language = "");
    ~PostgresServer();

    void start();
    /// Ends it as a crash does.
    void stop();
    /// Makes the database on first use, and gives its address.
    std::string url_of(const std::string& database);
    /// The same, for a database that is filled from a gzipped dump.
    std::string url_of_dump(const std::string& file);
    /// Gives what psql prints for the statement: its rows, and then any notice or error.
    std::string answer_to(const std::string& database, const std::string& sql);

private:
    std::vector<std::string> as_owner(std::vector<std::string> command) const;

    TemporaryFolder folder_;
    std::vector<std::string> settings_;
    std::string language_;
    std::unique_ptr<Process> process_;
    std::set<std::string> databases_;
};

/// Empty, unless VSHAKE_TEST_STORE is "postgres": then the address of a database that belongs to this folder.
std::string store_url_for(const TemporaryFolder& folder);

}  // namespace vshake::test
