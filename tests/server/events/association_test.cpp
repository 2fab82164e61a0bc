#include <chrono>
#include <string>

#include "tests/server/pipeline.hpp"
#include "tests/support/checks.hpp"

namespace vshake {

using namespace std::chrono_literals;

namespace {

Event origin_as(const std::string& id, std::chrono::milliseconds later = 0s, double magnitude = 7.2) {
    Event origin = test::vrancea_event();
    origin.id = id;
    origin.time += later;
    origin.magnitude = magnitude;
    return origin;
}

}  // namespace

TEST_CASE("two feeds' origins of one earthquake make one event, and a later earthquake makes another") {
    const test::TemporaryFolder folder;
    test::Pipeline server(folder);
    server.offer("one", origin_as("a"));
    CHECK(server.offer("two", origin_as("b", 2s)).event_id == "a");
    CHECK(server.offer("two", origin_as("c", 18s)).event_id == "c");
}

TEST_CASE("among equal sources that date nothing, the origin that came last stands") {
    const test::TemporaryFolder folder;
    test::Pipeline server(folder);
    server.offer("one", origin_as("a"));
    server.time += 1min;
    server.offer("two", origin_as("b", 1s, 7.0));
    CHECK(existing_event(server.store, "a").event.magnitude == 7.0);
    server.time += 1min;
    server.offer("one", origin_as("a", 0s, 7.3));
    CHECK(existing_event(server.store, "a").event.magnitude == 7.3);
}

TEST_CASE("an alias from a post that is then refused names no map") {
    const test::TemporaryFolder folder;
    test::Pipeline server(folder);
    server.offer("one", origin_as("quake"));
    server.publish();
    CHECK_THROWS(server.store.transaction([&] {
        server.offer("two", origin_as("ghost"));
        throw InputError("stations", "are too many");
    }));
    server.offer("three", origin_as("real"));
    CHECK_FALSE(server.versions.latest("ghost").has_value());
    CHECK(server.versions.latest("real").has_value());
}

}  // namespace vshake
