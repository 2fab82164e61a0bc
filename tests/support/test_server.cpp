#include "tests/support/test_server.hpp"

#include <sqlite3.h>

#include "tests/support/postgres_server.hpp"

namespace vshake::test {

void edit_database(const TestServer& server, const std::string& sql) {
    sqlite3* database = nullptr;
    sqlite3_open((server.data_dir() + "/vshake.db").c_str(), &database);
    sqlite3_busy_timeout(database, 10'000);
    const int result = sqlite3_exec(database, sql.c_str(), nullptr, nullptr, nullptr);
    sqlite3_close(database);
    if (result != SQLITE_OK) {
        throw std::runtime_error("cannot run " + sql);
    }
}

std::string wait_for_url(Process& server) {
    eventually([&] { return server.output().find('\n') != std::string::npos || !server.is_running(); });
    const std::string output = server.output();
    const auto start = output.find("http://");
    if (start == std::string::npos) {
        throw std::runtime_error("the server did not start: " + server.errors());
    }
    return output.substr(start, output.find('\n', start) - start);
}

TestServer::TestServer(std::string_view settings_toml, std::vector<std::string> arguments)
    : arguments_(std::move(arguments)) {
    set_settings(settings_toml);
    start();
}

void TestServer::start(const std::vector<std::string>& launcher) {
    std::vector<std::string> command{program_path(), "serve",    "--listen", "127.0.0.1:0",
                                     "--data-dir",   data_dir(), "--config", folder_ / "vshake.toml"};
    command.insert(command.begin(), launcher.begin(), launcher.end());
    command.insert(command.end(), arguments_.begin(), arguments_.end());
    process_ = std::make_unique<Process>(command, std::vector{"VSHAKE_TOKEN=" + std::string(test_token)});
    url_ = wait_for_url(*process_);
}

Reply TestServer::get(const std::string& path, const std::vector<std::string>& headers) const {
    return http_request("GET", url_ + "/api/v1" + path, "", headers);
}

Reply TestServer::call(const std::string& method, const std::string& path, std::string_view body) const {
    return http_request(method, url_ + "/api/v1" + path, body, {"Authorization: Bearer " + std::string(test_token)});
}

Finished TestServer::run_command(std::vector<std::string> arguments) const {
    arguments.insert(arguments.end(), {"--config", folder() / "vshake.toml", "--data-dir", data_dir()});
    return run_vshake(arguments);
}

Json TestServer::settled(const std::string& event_id) const {
    Reply reply;
    if (!eventually([&] {
            reply = call("GET", "/events/" + event_id);
            return reply.status == 200 && reply.json().at("map_state") != "pending";
        })) {
        throw std::runtime_error("the event never settled: " + reply.body + process_->errors());
    }
    return reply.json();
}

void TestServer::set_settings(std::string_view toml) const {
    const std::string url = store_url_for(folder_);
    folder_.write("vshake.toml", std::string(toml) + (url.empty() ? "" : "\n[store]\nurl = '" + url + "'\n"));
}

int count_rows(const std::string& file, const std::string& table) {
    sqlite3* database = nullptr;
    sqlite3_open_v2(file.c_str(), &database, SQLITE_OPEN_READONLY, nullptr);
    int count = 0;
    const auto add_one = [](void* total, int /*columns*/, char** /*values*/, char** /*names*/) {
        ++*static_cast<int*>(total);
        return 0;
    };
    sqlite3_exec(database, ("SELECT 1 FROM " + table).c_str(), add_one, &count, nullptr);
    sqlite3_close(database);
    return count;
}

}  // namespace vshake::test
