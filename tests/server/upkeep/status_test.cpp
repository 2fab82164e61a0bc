#include "server/upkeep/status.hpp"

#include <future>

#include "server/events/alarms.hpp"
#include "tests/server/pipeline.hpp"
#include "tests/support/checks.hpp"

namespace vshake {

TEST_CASE("the status never lists a large earthquake as passed over without its alarm") {
    const test::TemporaryFolder folder;
    const Settings settings = test::coarse_settings();
    const Health health;
    Store store(folder.path(), test::store_url_for(folder));
    Store writer(folder.path(), test::store_url_for(folder));
    StatusBoard board(store, health);
    constexpr int earthquakes = 40;
    auto writing = std::async(std::launch::async, [&] {
        for (int i = 0; i < earthquakes; ++i) {
            pass_over(writer, settings, {"a", std::to_string(i), message("swapped_coordinates"), 7.2}, true);
        }
    });
    Json status;
    for (bool is_done = false; !is_done;) {
        is_done = writing.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
        board.refresh();
        status = board.document();
        REQUIRE(status["alarms"].size() == status["passed_over_count"]);
        REQUIRE(status["passed_over"].size() == status["passed_over_count"]);
    }
    writing.get();
    CHECK(status["passed_over_count"] == earthquakes);
}

}  // namespace vshake
