#include "tests/support/postgres_server.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <stdexcept>
#include <string_view>

namespace vshake::test {
namespace {

const std::string postgres_programs = "/usr/lib/postgresql/15/bin/";

void require_success(const Finished& finished) {
    if (finished.exit_code != 0) {
        throw std::runtime_error("PostgreSQL: " + finished.output + finished.errors);
    }
}

}  // namespace

PostgresServer::PostgresServer(std::vector<std::string> settings, std::string language)
    : settings_(std::move(settings)), language_(std::move(language)) {
    if (geteuid() == 0) {
        require_success(run({"chown", "nobody", folder_ / ""}));
    }
    require_success(run(as_owner({postgres_programs + "initdb", "--no-sync", "--auth=trust", "--username=vshake",
                                  "--encoding=UTF8", "--locale=C", folder_ / "data"})));
    start();
}

PostgresServer::~PostgresServer() {
    if (process_) {
        process_->stop(SIGQUIT);
    }
}

/// PostgreSQL refuses to run as root.
std::vector<std::string> PostgresServer::as_owner(std::vector<std::string> command) const {
    if (geteuid() == 0) {
        command.insert(command.begin(),
                       {"setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups", "--pdeathsig=QUIT"});
    }
    command.insert(command.begin(), {"env", "-C", folder_ / ""});
    return command;
}

void PostgresServer::start() {
    std::vector<std::string> command{postgres_programs + "postgres", "-D", folder_ / "data", "-k", folder_ / "",
                                     "--listen_addresses="};
    command.insert(command.end(), settings_.begin(), settings_.end());
    process_ = std::make_unique<Process>(as_owner(command), std::vector{"LANGUAGE=" + language_});
    eventually([&] {
        return run({postgres_programs + "pg_isready", "-h", folder_ / "", "-U", "vshake", "-d", "postgres"})
                       .exit_code == 0 ||
               !process_->is_running();
    });
    require_success({process_->is_running() ? 0 : 1, "", process_->errors()});
}

void PostgresServer::stop() {
    process_->stop(SIGQUIT);
    process_.reset();
}

std::string PostgresServer::url_of(const std::string& database) {
    if (databases_.insert(database).second) {
        require_success(run({postgres_programs + "createdb", "-h", folder_ / "", "-U", "vshake", database}));
    }
    return fmt::format("postgresql://vshake:the-store-password@/{}?host={}", database, folder_.path().string());
}

std::string PostgresServer::url_of_dump(const std::string& file) {
    std::string url = url_of("dump");
    require_success(
        run({"sh", "-c", R"(zcat "$0" | "$1" -q -v ON_ERROR_STOP=1 "$2")", file, postgres_programs + "psql", url}));
    return url;
}

std::string PostgresServer::answer_to(const std::string& database, const std::string& sql) {
    const Finished psql = run({postgres_programs + "psql", "-XqAt", "-c", sql, url_of(database)});
    return psql.output + psql.errors;
}

std::string store_url_for(const TemporaryFolder& folder) {
    const char* engine = std::getenv("VSHAKE_TEST_STORE");
    if (engine == nullptr || std::string_view(engine) != "postgres") {
        return "";
    }
    static PostgresServer server({"--fsync=off"});
    return server.url_of(fmt::format("test{}", std::hash<std::string>()(folder.path())));
}

}  // namespace vshake::test
