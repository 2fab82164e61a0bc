#include "core/base/files.hpp"
#include "server/events/reconciler.hpp"
#include "server/feeds/watched_files.hpp"
#include "tests/server/pipeline.hpp"
#include "tests/support/checks.hpp"

namespace vshake {
namespace {

void check_derives_the_same_events(const std::filesystem::path& sample) {
    INFO(sample.string());
    const test::TemporaryFolder folder;
    REQUIRE(test::run({"tar", "-xzf", sample / "data.tar.gz", "--no-same-owner", "-C", folder.path()}).exit_code == 0);
    test::Pipeline server(folder, parse_settings(read_file(sample / "grid.toml")));
    const auto solutions = server.store.solutions().between(UtcTime::min(), UtcTime::max());
    server.store.transaction([&] {
        const Reconciled result = reconcile(server.store, server.versions, server.settings, solutions, "");
        CHECK(std::ssize(result.earthquakes) == server.store.events().count({}));
        CHECK(result.earthquakes.size() >= 3);
        CHECK(result.changed_events.empty());
    });
    CHECK(server.store.events().owed().empty());
}

}  // namespace

TEST_CASE("an origin that schema 2 passed over with an alarm does not raise it again") {
    const test::TemporaryFolder folder;
    test::Pipeline server(folder);
    server.settings.subscribers = {{.name = "duty"}};
    server.store.alarms().save("feed\tquake", "{}");
    server.offer("feed", test::vrancea_event(), {.non_earthquake_type = "quarry blast"});
    CHECK(server.store.alarms().count() == 1);
    CHECK(server.store.outbox().count("duty") == 0);
}

TEST_CASE("a folder that schema 2 knew only by its event is revised under a new id") {
    const test::TemporaryFolder folder;
    test::Pipeline server(folder);
    const auto read = [&](const std::string& name) {
        const auto text = read_file(test::source_path("tests/faults/folder-revision-splits/" + name));
        read_event_folder(server.store, server.intake, server.settings, "q1", {folder.write("q1/event.xml", text)});
    };
    server.offer("feed", {"quake", parse_time("time", "2026-01-01T00:00:12Z"), {{23.2, 45.1}, 12}, 5.4, "Mw"});
    read("event-1.xml");
    server.store.bookmarks("watched events").set("q1", "quake");
    read("event-2.xml");
    CHECK(server.store.solutions().between(UtcTime::min(), UtcTime::max()).size() == 2);
}

TEST_CASE("the facts that an upgrade makes give the events that were stored") {
    for (const std::string release : {"28a6bb7", "d7eff6a"}) {
        check_derives_the_same_events(test::source_path("tests/releases/" + release));
        if (test::has_shared_data()) {
            check_derives_the_same_events(test::shared_path("releases/" + release));
        }
    }
}

}  // namespace vshake
