#include <sys/resource.h>

#include <csignal>

#include "core/base/text.hpp"
#include "tests/support/catalogues.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/small_disk.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

/// Has published one map, on a file system of its own.
struct ServerOnSmallDisk {
    test::TestServer server;
    test::SmallDisk disk{server.data_dir()};

    explicit ServerOnSmallDisk(const std::string& toml) {
        server.stop(SIGKILL);
        server.set_settings(toml + "[storage]\nmin_free_mb = 2\n");
        server.start(disk.launcher());
        REQUIRE(server.post("/events?wait=true", test::event_json).status == 201);
    }

    test::Finished vshake(std::vector<std::string> arguments) const {
        arguments.insert(arguments.begin(), test::program_path());
        arguments.insert(arguments.end(), {"--data-dir", server.data_dir()});
        return disk.run_inside(arguments);
    }

    bool says_why_not_ready(const std::string& cause) const {
        return test::eventually([&] { return server.get_at_root("/readyz").body.find(cause) != std::string::npos; });
    }

    bool becomes_ready() const {
        return test::eventually([&] { return server.get_at_root("/readyz").status == 200; });
    }
};

}  // namespace

TEST_CASE("while nothing can be written, writes get 503, readiness says why, maps are served, and it recovers") {
    test::TestServer server(test::on_coarse_grid("[server]\nsettle_ms = 200\n"));
    server.post("/events?wait=true", test::event_json);
    // With this limit, every write to a file fails.
    const auto limit_file_size = [&](rlim_t bytes) {
        const rlimit limit{bytes, RLIM_INFINITY};
        REQUIRE(prlimit(server.process().id(), RLIMIT_FSIZE, &limit, nullptr) == 0);
    };
    server.post("/events/quake/observations", test::stations_csv);
    limit_file_size(0);
    const auto refused = server.post("/events", test::event_named("second"));
    CHECK(refused.status == 503);
    CHECK_CONTAINS(refused.body, "storage failed");
    CHECK(test::eventually(
        [&] { return server.get_at_root("/readyz").body.find("cannot be written") != std::string::npos; }));
    CHECK(server.get_at_root("/readyz").status == 503);
    for (const char* path : {"/events", "/events/quake/maps/1/intensity.tif", "/events/quake/maps/1/impact.json"}) {
        CHECK(server.get(path).status == 200);
    }

    limit_file_size(RLIM_INFINITY);
    CHECK(server.settled("quake")["latest_map"]["summary"]["stations_used"] == 3);
    CHECK(test::eventually([&] { return server.get_at_root("/readyz").status == 200; }));
    CHECK(server.post("/events", test::event_named("second")).status == 201);
}

TEST_CASE("on a disk that is really full, the owed map waits and comes once there is room") {
    if (!test::SmallDisk::is_possible()) {
        return;
    }
    const ServerOnSmallDisk site("");
    site.disk.fill_but_for(500'000);
    CHECK(site.server.post("/events/quake/observations", test::stations_csv).status == 200);
    CHECK(site.says_why_not_ready("No space left"));
    CHECK(site.server.get("/events/quake").json()["latest_map"]["version"] == 1);
    CHECK(site.server.get("/events/quake/maps/latest/pga.tif").status == 200);

    std::filesystem::remove(site.disk.path_of("filler"));
    CHECK(site.server.settled("quake")["latest_map"]["version"] == 2);
    CHECK(site.becomes_ready());
}

TEST_CASE("a server that starts on a read-only or full disk serves its maps, can be backed up, and recovers") {
    if (!test::SmallDisk::is_possible()) {
        return;
    }
    const test::MockService subscriber({500, ""});
    ServerOnSmallDisk site(test::on_coarse_grid(test::webhook_toml("dispatch", subscriber)));
    test::TestServer& server = site.server;
    const std::string token(trimmed(site.vshake({"token", "create", "prefecture", "--role", "read"}).output));
    const auto status_with_token = [&] { return server.get("/token", {"Authorization: Bearer " + token}).status; };
    const std::string published = server.get("/events/quake/maps/1/intensity.tif").body;

    // A clean stop leaves the database alone, and a crash leaves its log and the log's index too.
    bool is_full = false;
    SUBCASE("read-only, after a clean stop") {
        server.stop(SIGTERM);
    }
    SUBCASE("read-only, after a crash") {
        server.stop(SIGKILL);
    }
    SUBCASE("read-only, with the log and not its index") {
        server.stop(SIGKILL);
        CHECK(std::filesystem::remove(site.disk.path_of("vshake.db-shm")));
    }
    SUBCASE("full, after a clean stop") {
        server.stop(SIGTERM);
        is_full = true;
    }
    is_full ? site.disk.fill_but_for(0) : site.disk.remount("ro");
    server.start(site.disk.launcher());
    CHECK((server.get("/events/quake/maps/latest/intensity.tif").body == published));
    CHECK(server.get("/events/quake/maps/latest/impact.json").status == 200);
    CHECK(status_with_token() == 200);
    CHECK(server.post("/events", test::event_named("second")).status == 503);
    CHECK(site.says_why_not_ready(is_full ? "No space left" : "Read-only file system"));
    CHECK_CONTAINS(site.vshake({"backup", server.folder() / "backup"}).output, "and 1 versions");

    if (is_full) {
        std::filesystem::remove(site.disk.path_of("filler"));
    } else {
        site.disk.remount("rw");
    }
    CHECK(site.becomes_ready());
    CHECK(site.vshake({"token", "revoke", "prefecture"}).exit_code == 0);
    CHECK(status_with_token() == 401);
    CHECK(server.post("/events?wait=true", test::event_named("second")).json()["map_state"] == "published");
    server.stop(SIGKILL);
    server.start(site.disk.launcher());
    CHECK(server.get("/events").json()["total"] == 2);
}

TEST_CASE("a backup goes onto a new disk, past what a killed backup left and past an unreadable product") {
    if (!test::SmallDisk::is_possible()) {
        return;
    }
    const test::TestServer server;
    server.post("/events?wait=true", test::event_json);
    const test::TemporaryFolder target;
    const test::SmallDisk disk(target.path());
    std::filesystem::create_directory(disk.path_of("lost+found"));
    std::filesystem::create_directory(disk.path_of(".partial-0a1b2c3d"));
    const std::string unreadable = server.data_dir() + "/maps/quake/1/pgv.tif";
    std::filesystem::remove(unreadable);
    std::filesystem::create_directory(unreadable);
    const auto backup =
        disk.run_inside({test::program_path(), "backup", target.path(), "--data-dir", server.data_dir()});
    CHECK(backup.exit_code == 0);
    CHECK_CONTAINS(backup.errors, "pgv.tif is missing or damaged");
    CHECK(read_file(disk.path_of("maps/quake/1/pga.tif")) == server.get("/events/quake/maps/1/pga.tif").body);
    CHECK(disk.run_inside({test::program_path(), "rebuild", "quake", "--data-dir", target.path()}).exit_code == 0);
}

}  // namespace vshake
