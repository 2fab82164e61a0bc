#include "server/api/write_reply.hpp"

#include "server/store/held_copy.hpp"
#include "tests/server/pipeline.hpp"
#include "tests/support/checks.hpp"

namespace vshake {
namespace {

struct WaitingClient : Responder {
    void send(Response response) override { status = response.status; }
    void begin_stream(Headers /*headers*/) override {}
    bool push(SharedText /*text*/) override { return false; }

    int status = 0;
};

}  // namespace

TEST_CASE("a write whose database goes just after its commit is never answered from the held copy") {
    const test::TemporaryFolder folder;
    test::PostgresServer postgres;
    const std::string url = postgres.url_of("shared");
    Store other_node(folder.path(), url);
    const auto node = std::make_shared<NodeState>();
    node->is_reachable = true;
    Store store(folder.path(), url, node);

    const test::TemporaryFolder queue_folder;
    test::Pipeline parts(queue_folder);
    MapQueue queue(store, parts.publisher, parts.health, parts.metrics, {});
    const WriteReplies replies{store, queue, std::chrono::seconds(30)};
    const auto client = std::make_shared<WaitingClient>();
    const Request waits{.query = {{"wait", "true"}}};

    other_node.events().save({test::vrancea_event()});
    SUBCASE("the copy has the event as it was before") {
        HeldCopy(folder.path(), url, node).update();
    }
    SUBCASE("the copy lacks the event") {}
    store.events().mark_changed("quake");
    replies.send({}, client, Receipt{"quake"});
    CHECK(client->status == 200);
    replies.send(waits, client, Receipt{"quake"});

    node->is_reachable = false;
    CHECK_THROWS_AS(replies.send({}, client, Receipt{"quake"}), Unreachable);
    CHECK_THROWS_AS(replies.send(waits, client, Receipt{"quake"}), Unreachable);
    queue.stop();  // which ends the earlier wait
    CHECK(client->status == 503);
}

}  // namespace vshake
