#include "server/base/work_queue.hpp"

#include <future>

#include "tests/support/checks.hpp"

namespace vshake {

TEST_CASE("the most urgent task goes first, and a full queue gives up the newest of its least urgent") {
    WorkQueue queue(1, 4);
    std::promise<void> begun;
    std::promise<void> may_go_on;
    std::promise<void> ended;
    queue.post({[&] {
                    begun.set_value();
                    may_go_on.get_future().wait();
                },
                [] {}},
               Urgency::low);
    begun.get_future().wait();

    std::string run;
    std::string refused;
    const auto post = [&](char name, Urgency urgency) {
        queue.post({[&run, name] { run += name; }, [&refused, name] { refused += name; }}, urgency);
    };
    queue.post({[&] { ended.set_value(); }, [&] { ended.set_value(); }}, Urgency::low);
    post('a', Urgency::low);
    post('b', Urgency::normal);
    post('c', Urgency::normal);
    post('d', Urgency::low);
    post('e', Urgency::high);
    may_go_on.set_value();
    ended.get_future().wait();
    queue.stop();
    post('f', Urgency::high);
    CHECK(run == "ebc");
    CHECK(refused == "daf");
}

}  // namespace vshake
