#include "server/http/rate_limit.hpp"

#include <arpa/inet.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "core/base/text.hpp"

namespace vshake {
namespace {

std::string without_mapping(std::string_view address) {
    return std::string(address.starts_with("::ffff:") ? address.substr(7) : address);
}

}  // namespace

std::string client_of(const Request& request, const std::vector<std::string>& trusted_proxies,
                      std::size_t ipv6_prefix_bits) {
    std::string address = without_mapping(request.peer);
    auto hops = split(request.header("x-forwarded-for"), ',');
    while (std::ranges::count(trusted_proxies, address) > 0 && !hops.empty() && !trimmed(hops.back()).empty()) {
        address = without_mapping(trimmed(hops.back()).substr(0, 64));
        hops.pop_back();
    }
    std::array<char, 16> bytes{};
    return inet_pton(AF_INET6, address.c_str(), bytes.data()) == 1 ? std::string(bytes.data(), ipv6_prefix_bits / 8)
                                                                   : address;
}

bool RateLimit::allows(const std::string& client, Clock::time_point now) {
    const std::lock_guard lock(mutex_);
    if (now - swept_ > std::chrono::seconds(5)) {
        std::erase_if(paid_until_, [&](const auto& entry) { return entry.second <= now; });
        swept_ = now;
    }
    if (paid_until_.size() >= max_clients && !paid_until_.contains(client)) {
        return false;
    }
    auto& until = paid_until_[client];
    const auto next = std::max(until, now) + cost_;
    if (next - now > period_) {
        return false;
    }
    until = next;
    return true;
}

}  // namespace vshake
