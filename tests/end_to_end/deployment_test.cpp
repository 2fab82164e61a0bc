#include <unistd.h>

#include <csignal>
#include <future>
#include <list>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "tests/support/catalogues.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/socket.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

/// The shipped configuration, with only its addresses and its cache folder changed.
class Nginx {
public:
    explicit Nginx(const test::TestServer& server) : url_(test::MockService().url()) {
        std::string site = read_file(test::source_path("docker/nginx.conf"));
        site = replaced(site, "127.0.0.1:8080", server.url().substr(7));
        site = replaced(site, "listen 80", "listen " + url_.substr(7));
        site = replaced(site, "/var/cache/nginx-vshake", folder_ / "cache");
        const auto settings = fmt::format(
            "daemon off; {2} pid {0}/pid; events {{}} http {{ access_log off; client_body_temp_path {0}/t; "
            "proxy_temp_path {0}/t; "
            "fastcgi_temp_path {0}/t; uwsgi_temp_path {0}/t; scgi_temp_path {0}/t;\n{1} }}",
            folder_.path().string(), site, geteuid() == 0 ? "user root;" : "");
        process_.emplace(
            std::vector<std::string>{"/usr/sbin/nginx", "-e", "stderr", "-c", folder_.write("nginx.conf", settings)});
        test::eventually([&] { return get("/healthz").status == 200 || !process_->is_running(); });
        REQUIRE_MESSAGE(process_->is_running(), process_->errors());
    }
    ~Nginx() { process_->stop(SIGTERM); }

    std::string log() const { return process_->errors(); }
    int port() const { return std::stoi(url_.substr(url_.rfind(':') + 1)); }
    test::Reply get(const std::string& path, const std::vector<std::string>& headers = {}) const {
        return test::http_request("GET", url_ + path, "", headers);
    }

private:
    test::TemporaryFolder folder_;
    std::string url_;
    std::optional<test::Process> process_;
};

std::size_t occurrences(const std::string& text, std::string_view part) {
    return (text.size() - replaced(text, part, "").size()) / part.size();
}

}  // namespace

TEST_CASE("behind nginx, 10000 reads of a version reach vshake once, and the last map outlives it") {
    test::TestServer server(test::on_coarse_grid("[log]\nlevel = 'debug'\n"));
    server.post("/events?wait=true", test::event_json);
    const Nginx nginx(server);
    const std::string maps = "/api/v1/events/quake/maps/";

    std::vector<std::future<int>> readers(20);
    for (std::size_t i = 0; i < readers.size(); ++i) {
        readers[i] = std::async(std::launch::async, [&, i] {
            int served = 0;
            for (int read = 0; read < 500; ++read) {
                served += nginx.get(maps + "1/zones.geojson",
                                    {i % 2 == 0 ? "Accept-Encoding: gzip" : "Accept-Encoding: identity"})
                                      .status == 200
                              ? 1
                              : 0;
            }
            return served;
        });
    }
    for (auto& reader : readers) {
        CHECK(reader.get() == 500);
    }
    CHECK(occurrences(server.process().errors(), "GET " + maps + "1/zones.geojson") == 1);
    CHECK(nginx.get(maps + "1/zones.geojson?fresh=1").status == 400);
    for (const std::string county : {"BZ", "VN"}) {
        CHECK(nginx.get(fmt::format("{}1/impact.json?county={}", maps, county)).json()["county_code"] == county);
    }
    CHECK(nginx.get(maps + "1/zones.geojson").json()["type"] == "FeatureCollection");
    CHECK(nginx.get(maps + "1/pga.tif", {"Range: bytes=0-1"}).body == "II");

    CHECK(nginx.get("/api/v1/actions", {"Authorization: Bearer " + std::string(test::test_token)}).status == 200);
    CHECK(nginx.get("/api/v1/actions").status == 401);

    test::Socket stream(nginx.port());
    stream.send("GET /api/v1/stream HTTP/1.1\r\nHost: x\r\nAccept-Encoding: gzip\r\n\r\n");
    stream.read_until("event: status");
    CHECK(nginx.get(maps + "latest/info.json").json()["version"] == 1);
    server.post("/events/quake/observations", test::stations_csv);
    CHECK_CONTAINS(stream.read_until("event: map"), "event: map");
    CHECK(test::eventually([&] { return nginx.get(maps + "latest/info.json").json()["version"] == 2; }));

    server.stop(SIGKILL);
    CHECK(test::eventually([&] { return nginx.get(maps + "latest/info.json").header("x-cache") == "STALE"; }));
    CHECK(nginx.get(maps + "latest/info.json").json()["version"] == 2);
    CHECK(nginx.get(maps + "1/zones.geojson").status == 200);
    CHECK(nginx.get("/readyz").status == 502);

    // What was never read fails for many readers together, and not for one after another.
    std::list<test::Socket> crowd;
    for (int i = 0; i < 100; ++i) {
        crowd.emplace_back(nginx.port()).send("GET " + maps + "1/pgv.tif HTTP/1.1\r\nHost: x\r\n\r\n");
    }
    for (auto& reader : crowd) {
        CHECK_CONTAINS(reader.read_until("\r\n"), " 502 ");
    }
    CHECK(occurrences(nginx.log(), "request: \"GET " + maps + "1/pgv.tif") < 50);
}

TEST_CASE("the installed program serves the demo and the dashboard, and has a man page and completion") {
    const test::TemporaryFolder prefix;
    REQUIRE(
        test::run({"cmake", "--install", test::program_path().parent_path(), "--prefix", prefix.path()}).exit_code ==
        0);
    const auto demo =
        test::run({"env", "-C", prefix.path(), test::source_path("scripts/check-demo"), prefix / "bin/vshake", "serve",
                   "--demo", "--config", prefix.write("coarse.toml", test::coarse_grid_toml)});
    CHECK_CONTAINS(demo.output + demo.errors, "The demo serves the dashboard");
    CHECK_CONTAINS(test::run({"gzip", "-dc", prefix / "share/man/man1/vshake.1.gz"}).output, ".SS vshake token revoke");
    const auto completed = [&](const std::string& words, int position) {
        return test::
            run({"bash", "-c",
                 fmt::format(
                     R"(source "$0"; COMP_WORDS=({}); COMP_CWORD={}; _vshake vshake "${{COMP_WORDS[-1]}}"; echo "${{COMPREPLY[*]}}")",
                     words, position),
                 prefix / "share/bash-completion/completions/vshake"})
                .output;
    };
    CHECK(completed("vshake ba", 1) == "backup\n");
    CHECK(completed("vshake token create x --r", 4) == "--role\n");
    CHECK(completed("vshake map ev", 2) == "\n");
}

}  // namespace vshake
