#include "core/base/files.hpp"
#include "server/events/reconciler.hpp"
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

TEST_CASE("the facts that an upgrade makes give the events that were stored") {
    for (const std::string release : {"28a6bb7", "d7eff6a"}) {
        check_derives_the_same_events(test::source_path("tests/releases/" + release));
        if (test::has_shared_data()) {
            check_derives_the_same_events(test::shared_path("releases/" + release));
        }
    }
}

}  // namespace vshake
