// The two promises: what a release stored opens whole, and what it offered keeps working.

#include <fmt/format.h>
#include <openssl/sha.h>

#include <array>
#include <csignal>
#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <string_view>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "tests/support/catalogues.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/postgres_server.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

namespace fs = std::filesystem;

/// A server on a copy of a released data folder.
struct UpgradedServer : test::TestServer {
    explicit UpgradedServer(const fs::path& sample, const std::string& more_toml = "")
        : TestServer(read_file(sample / "grid.toml") + more_toml),
          stored(Json::parse(read_file(sample / "stored.json"))) {
        stop(SIGTERM);
        fs::remove_all(data_dir());
        fs::create_directory(data_dir());
        REQUIRE(test::run({"tar", "-xzf", sample / "data.tar.gz", "--no-same-owner", "-C", data_dir()}).exit_code == 0);
        start();
    }

    Json stored;
};

std::string sha256_of_reply(const test::Reply& reply) {
    std::array<unsigned char, SHA256_DIGEST_LENGTH> hash{};
    SHA256(reinterpret_cast<const unsigned char*>(reply.body.data()), reply.body.size(), hash.data());
    return fmt::format("{:02x}", fmt::join(hash, ""));
}

/// A reply may gain fields, but neither lose nor change one.
void check_still_says(const Json& now, const Json& released, const std::string& path) {
    INFO(path);
    if (!released.is_structured()) {
        CHECK(now == released);
        return;
    }
    REQUIRE(now.type() == released.type());
    REQUIRE((released.is_object() || now.size() == released.size()));
    for (const auto& item : released.items()) {
        check_still_says(now.at(Json::json_pointer() / item.key()), item.value(), path + '.' + item.key());
    }
}

void check_replies(const test::TestServer& server, const Json& stored) {
    REQUIRE(stored.size() > 50);
    for (const auto& reply : stored.items()) {
        const auto got = server.call("GET", reply.key());
        Json now = reply.value().is_string() ? Json(sha256_of_reply(got)) : got.json();
        if (reply.key() == "/events") {
            // A sample may count an event in its total, and not record its replies.
            std::erase_if(now.at("events").get_ref<Json::array_t&>(), [&](const Json& event) {
                return !stored.contains("/events/" + event.at("id").get<std::string>());
            });
        }
        check_still_says(now, reply.value(), reply.key());
    }
}

void check_opens_whole(const fs::path& sample) {
    const UpgradedServer server(sample);
    check_replies(server, server.stored);
}

/// Another kind of processor may round the last digit the other way, so the bytes need not be the same. Nor need
/// they if the version weighed its origin, since the weighing of earlier releases is not kept.
void check_rebuilds(const fs::path& sample) {
    const UpgradedServer server(sample);
    server.post("/events?wait=true", test::event_json);
    const Json this_processor = server.get("/events/quake/maps/1/info.json").json().at("software").at("simd");
    for (const auto& event : server.stored.at("/events").at("events")) {
        for (int version = 1; version <= event.at("latest_map").at("version"); ++version) {
            const auto rebuilt =
                test::run_vshake({"rebuild", event.at("id"), std::to_string(version), "--data-dir", server.data_dir()});
            INFO(rebuilt.output, rebuilt.errors);
            const Json info =
                server.get(fmt::format("/events/{}/maps/{}/info.json", event.at("id").get<std::string>(), version))
                    .json();
            const bool is_same_processor = info.at("software").at("simd") == this_processor;
            const bool was_weighed = info.value(Json::json_pointer("/parameters/origin/trust"), "given") == "auto";
            CHECK((rebuilt.exit_code == 0 || ((!is_same_processor || was_weighed) && rebuilt.exit_code == 5)));
        }
    }
}

void check_takes_a_new_version(const fs::path& sample) {
    const UpgradedServer server(sample);
    const int latest = server.stored.at("/events/big").at("latest_map").at("version");
    const Json map = server.post("/events/big/observations?wait=true", test::stations_csv).json().at("latest_map");
    CHECK(map.at("version") == latest + 1);
    CHECK_CONTAINS(to_text(map.at("changes")), " added");
    for (const char* product : {"psa10.tif", "impact.json", "grid.xml"}) {
        CHECK(server.get(fmt::format("/events/big/maps/{}/{}", latest, product)).status == 200);
    }
}

/// Adds the path of every field, as offered.txt writes them.
void add_field_paths(const Json& json, const std::string& path, std::set<std::string>& paths) {
    paths.insert(path);
    if (!json.is_structured()) {
        return;
    }
    for (const auto& item : json.items()) {
        add_field_paths(item.value(), path + '.' + (json.is_array() ? "[]" : item.key()), paths);
    }
}

const std::array<std::string, 2> releases{"28a6bb7", "d7eff6a"};

fs::path synthetic_sample(const std::string& release) {
    return test::source_path("tests/releases/" + release);
}

}  // namespace

TEST_CASE("each release's synthetic data folder opens whole, rebuilds, and takes a new version") {
    for (const auto& release : releases) {
        CAPTURE(release);
        for (const auto check : {check_opens_whole, check_rebuilds, check_takes_a_new_version}) {
            check(synthetic_sample(release));
        }
    }
}

TEST_CASE("each release's tokens and undelivered messages outlive the upgrade, which adds no message") {
    for (const auto& release : releases) {
        CAPTURE(release);
        const test::TemporaryFolder before;
        test::run({"tar", "-xzf", synthetic_sample(release) / "data.tar.gz", "--no-same-owner", "-C", before.path()});
        const int undelivered = test::count_rows(before / "vshake.db", "outbox");
        REQUIRE(undelivered > 0);
        const test::MockService subscriber;
        const UpgradedServer server(synthetic_sample(release), test::webhook_toml("duty", subscriber));
        REQUIRE(test::eventually([&] { return test::count_rows(server.data_dir() + "/vshake.db", "outbox") == 0; }));
        CHECK(subscriber.requests().size() == undelivered);
        CHECK(Json::parse(subscriber.requests().front().body).at("event").at("id") == "big");
        CHECK_CONTAINS(test::run_vshake({"token", "list", "--data-dir", server.data_dir()}).output, "reader");
    }
}

TEST_CASE("each release's default settings file still loads") {
    for (const auto& release : releases) {
        const test::TestServer server(read_file(synthetic_sample(release) / "default-settings.toml"));
        CHECK(server.get_at_root("/healthz").status == 200);
    }
}

TEST_CASE("each release's real data folder opens whole, rebuilds, and takes a new version") {
    REQUIRE_SHARED_DATA();
    for (const auto& release : releases) {
        CAPTURE(release);
        for (const auto check : {check_opens_whole, check_rebuilds, check_takes_a_new_version}) {
            check(test::shared_path("releases/" + release));
        }
    }
}

TEST_CASE("a released PostgreSQL database opens whole, and its timed peaks still move") {
    REQUIRE_SHARED_DATA();
    const fs::path sample = test::shared_path("releases/d7eff6a");
    test::PostgresServer database({"--fsync=off"});
    const test::TestServer server(read_file(sample / "grid.toml") + "[store]\nurl = '" +
                                  database.url_of_dump(sample / "postgres.sql.gz") + "'\n");
    REQUIRE(test::eventually([&] { return server.get("/events").status == 200; }));
    check_replies(server, Json::parse(read_file(sample / "stored.json")));
    const auto has_peak = [&](const std::string& id) {
        return server.get("/events/" + id + "/observations").body.find("RO.MLR") != std::string::npos;
    };
    CHECK(has_peak("after"));
    CHECK(server.post("/events/after/cancel?wait=true").status == 200);
    CHECK(has_peak("main"));
}

TEST_CASE("every route, flag, product and field that a release offered is still offered") {
    REQUIRE_SHARED_DATA();
    const UpgradedServer server(test::shared_path("releases/d7eff6a"));
    std::set<std::string> offered;
    const Json paths = server.get_at_root("/openapi.json").json().at("paths");
    for (const auto& path : paths.items()) {
        for (const auto& method : path.value().items()) {
            offered.insert(method.key() + ' ' + path.key());
        }
    }
    // New versions, so that every product is made by this release.
    server.post("/events/big/observations?wait=true", "place,lon,lat,intensity\nNew,26,45,7\n");
    const Json products = server.get("/events/big/maps/latest").json().at("products");
    for (const std::string product : products) {
        const auto reply = server.get("/events/big/maps/latest/" + product);
        offered.insert(reply.status == 200 ? product : "");
        if (product.ends_with("json")) {
            add_field_paths(reply.json(), product, offered);
        } else if (product == "places.csv") {
            int column = 0;
            const std::string header = replaced(reply.body.substr(0, reply.body.find_first_of("\r\n")), "\uFEFF", "");
            for (const auto name : split(header, ',')) {
                offered.insert(fmt::format("places.csv.{}.{}", column++, name));
            }
        }
    }
    std::map<std::string, std::string> helps;
    const std::string released =
        test::read_shared("releases/28a6bb7/offered.txt") + test::read_shared("releases/d7eff6a/offered.txt");
    for (const auto line : split(trimmed(released), '\n')) {
        INFO(std::string(line));
        if (const auto flag = line.find(" --"); flag != std::string_view::npos) {
            const std::string command(line.substr(0, flag));
            std::string& help = helps[command];
            help = help.empty() ? test::run_vshake({command, "--help"}).output : help;
            CHECK_CONTAINS(help, line.substr(flag + 1));
        } else {
            CHECK(offered.contains(std::string(line)));
        }
    }
}

}  // namespace vshake
