#pragma once

#include <memory>
#include <string>
#include <vector>

#include "tests/support/http_client.hpp"
#include "tests/support/process.hpp"
#include "tests/support/samples.hpp"

namespace vshake::test {

inline constexpr std::string_view test_token = "token-for-tests";

/// The real program, serving on a free loopback port from a folder of its own.
class TestServer {
public:
    explicit TestServer(std::string_view settings_toml = coarse_grid_toml, std::vector<std::string> arguments = {});

    /// Again, after stop(), on the same data. `launcher` is a command that goes on to run its last arguments.
    void start(const std::vector<std::string>& launcher = {});
    int stop(int signal) { return process_->stop(signal); }
    void set_settings(std::string_view toml) const;

    const std::string& url() const { return url_; }
    int port() const { return std::stoi(url_.substr(url_.rfind(':') + 1)); }
    std::string data_dir() const { return folder_ / "data"; }
    const TemporaryFolder& folder() const { return folder_; }
    Process& process() { return *process_; }

    /// Paths are under /api/v1. Only get() goes without the token.
    Reply get(const std::string& path, const std::vector<std::string>& headers = {}) const;
    Reply post(const std::string& path, std::string_view body = "") const { return call("POST", path, body); }
    Reply call(const std::string& method, const std::string& path, std::string_view body = "") const;

    /// Outside the prefix, such as /readyz.
    Reply get_at_root(const std::string& path) const { return http_request("GET", url_ + path); }

    /// The event's document, once no map is owed.
    Json settled(const std::string& event_id) const;

    /// Runs another command of the program, with this server's settings and data folder.
    Finished run_command(std::vector<std::string> arguments) const;

private:
    TemporaryFolder folder_;
    std::vector<std::string> arguments_;
    std::unique_ptr<Process> process_;
    std::string url_;
};

/// To put the store in a state that no request can.
void edit_database(const TestServer& server, const std::string& sql);

/// Counts the rows of a table in an SQLite file; 0 if that cannot be read.
int count_rows(const std::string& file, const std::string& table);

/// The address that a starting server prints. Throws if it ends first.
std::string wait_for_url(Process& server);

}  // namespace vshake::test
