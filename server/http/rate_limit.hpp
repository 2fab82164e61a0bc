#pragma once

#include <chrono>
#include <mutex>
#include <string>
#include <unordered_map>
#include <vector>

#include "server/http/message.hpp"

namespace vshake {

/// Names the client of a request. X-Forwarded-For is believed only from a trusted proxy, and only in the part that the
/// proxies wrote. An IPv6 client is its network, since one subscriber has at least a /64.
std::string client_of(const Request& request, const std::vector<std::string>& trusted_proxies,
                      std::size_t ipv6_prefix_bits = 64);

/// Lets each client make so many requests in a period, all at once if it likes. Clients are held in memory alone.
class RateLimit {
public:
    using Clock = std::chrono::steady_clock;
    static constexpr std::size_t max_clients = 200'000;

    explicit RateLimit(int count, Clock::duration period = std::chrono::minutes(1))
        : period_(period), cost_(period / count) {}

    bool allows(const std::string& client, Clock::time_point now = Clock::now());

private:
    Clock::duration period_;
    Clock::duration cost_;
    std::mutex mutex_;
    std::unordered_map<std::string, Clock::time_point> paid_until_;
    Clock::time_point swept_;
};

}  // namespace vshake
