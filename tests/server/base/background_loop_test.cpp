#include "server/base/background_loop.hpp"

#include <atomic>
#include <future>

#include "server/base/backoff.hpp"
#include "tests/support/checks.hpp"

namespace vshake {

using namespace std::chrono_literals;

TEST_CASE("a step that throws is run again, however long the rest before it was") {
    std::atomic<int> steps = 0;
    std::promise<void> ran_again;
    BackgroundLoop loop("test", [&](const std::stop_token&) -> std::chrono::milliseconds {
        if (++steps == 2) {
            throw std::runtime_error("a passing fault");
        }
        if (steps == 3) {
            ran_again.set_value();
        }
        return 1h;
    });
    loop.wake();
    loop.start();
    CHECK(ran_again.get_future().wait_for(2min) == std::future_status::ready);
}

TEST_CASE("back-off doubles up to its limit") {
    constexpr Backoff backoff{100ms, 1s};
    CHECK(backoff.after(0) == 0ms);
    CHECK(backoff.after(1) == 100ms);
    CHECK(backoff.after(4) == 800ms);
    CHECK(backoff.after(5) == 1s);
    CHECK(backoff.after(1'000'000) == 1s);
}

}  // namespace vshake
