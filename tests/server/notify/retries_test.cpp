#include "server/notify/outbox_sender.hpp"
#include "tests/server/pipeline.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/mock_service.hpp"

namespace vshake {

using namespace std::chrono_literals;

namespace {

/// A subscriber that refuses everything, with one message waiting.
struct RefusedMessage {
    RefusedMessage() { server.store.outbox().add("duty", "quake", "{}"); }

    test::TemporaryFolder folder;
    test::Pipeline server{folder};
    test::MockService receiver{{503}};
    SubscriberSettings subscriber{
        .name = "duty", .url = receiver.url(), .secret = "sixteen letters!", .retry_hours = 2};
    BackgroundLoop::Step step = outbox_sender(server.store, subscriber, server.metrics);
};

}  // namespace

TEST_CASE_FIXTURE(RefusedMessage, "a refused message is tried again at intervals that double up to a minute") {
    for (const auto expected : {500ms, 1000ms, 2000ms, 4000ms, 8000ms, 16000ms, 32000ms, 60000ms, 60000ms}) {
        step({});
        CHECK(step({}) == expected);
        server.time += expected;
    }
    CHECK(receiver.requests().size() == 9);
}

TEST_CASE_FIXTURE(RefusedMessage, "a message is given up after retry_hours, and not before") {
    server.time += 119min;
    step({});
    CHECK(server.store.outbox().count("duty") == 1);
    server.time += 2min;
    step({});
    CHECK(server.store.outbox().count("duty") == 0);
}

TEST_CASE_FIXTURE(RefusedMessage, "a clock that is set back does not hold a message up") {
    step({});
    server.time -= 24h;
    step({});
    CHECK(receiver.requests().size() == 2);
}

}  // namespace vshake
