#include "server/http/rate_limit.hpp"

#include "tests/support/checks.hpp"

namespace vshake {

TEST_CASE("a client cannot choose its own address, with or without a proxy") {
    const auto client = [](const std::string& peer, const std::string& forwarded) {
        return client_of({.headers = {{"x-forwarded-for", forwarded}}, .peer = peer}, {"127.0.0.1"});
    };
    CHECK(client("192.0.2.1", "198.51.100.7") == "192.0.2.1");
    CHECK(client("::ffff:127.0.0.1", "198.51.100.7, 192.0.2.1") == "192.0.2.1");
    CHECK(client("127.0.0.1", "") == "127.0.0.1");
    CHECK(client("2001:db8::1", "") == client("2001:db8::2", ""));
    CHECK(client("2001:db8::1", "") != client("2001:db8:0:1::1", ""));
}

TEST_CASE("a client gets a minute's share at once, and then its rate, whatever others do") {
    RateLimit limit(60);
    const auto start = RateLimit::Clock::now();
    int allowed = 0;
    for (int i = 0; i < 100; ++i) {
        allowed += limit.allows("one", start) ? 1 : 0;
    }
    CHECK(allowed == 60);
    CHECK(limit.allows("other", start));
    CHECK(limit.allows("one", start + std::chrono::seconds(1)));
    CHECK_FALSE(limit.allows("one", start + std::chrono::seconds(1)));
}

}  // namespace vshake
