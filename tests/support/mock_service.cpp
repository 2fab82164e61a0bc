#include "tests/support/mock_service.hpp"

#include <fmt/core.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <utility>

#include "core/base/text.hpp"
#include "tests/support/process.hpp"
#include "tests/support/socket.hpp"

namespace vshake::test {
namespace {

/// Nothing, if the client goes before the request is whole.
std::optional<ReceivedRequest> receive_request(int client) {
    std::string text;
    std::array<char, 65536> buffer;
    bool has_invited_body = false;
    for (ssize_t count = 0; (count = recv(client, buffer.data(), buffer.size(), 0)) > 0;) {
        text.append(buffer.data(), count);
        const auto head_end = text.find("\r\n\r\n");
        if (head_end == std::string::npos) {
            continue;
        }
        const std::string head = text.substr(0, head_end + 2);
        const auto length_at = lower_case(head).find("content-length:");
        if (text.size() >=
            head_end + 4 + (length_at == std::string::npos ? 0 : std::stoul(head.substr(length_at + 15)))) {
            const auto words = split(head, ' ');
            return ReceivedRequest{std::string(words.at(0)), std::string(words.at(1)), head, text.substr(head_end + 4)};
        }
        if (head.find("100-continue") != std::string::npos && !std::exchange(has_invited_body, true)) {
            const std::string_view invitation = "HTTP/1.1 100 Continue\r\n\r\n";
            send(client, invitation.data(), invitation.size(), MSG_NOSIGNAL);
        }
    }
    return std::nullopt;
}

}  // namespace

MockService::MockService(const MockReply& reply) : listener_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
    answer_with(reply);
    url_ = fmt::format("http://127.0.0.1:{}", listen_on_loopback(listener_, 64));
    thread_ = std::thread([this] {
        for (int client = 0; (client = accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC)) >= 0;) {
            serve(client);
        }
    });
}

MockService::~MockService() {
    shutdown(listener_, SHUT_RDWR);
    thread_.join();
    close(listener_);
    for (const int client : kept_waiting_) {
        close(client);
    }
}

void MockService::serve(int client) {
    if (const auto request = receive_request(client)) {
        const std::lock_guard lock(mutex_);
        const MockReply reply = answer_(*request);
        requests_.push_back(*request);
        if (reply.status == 0) {
            kept_waiting_.push_back(client);
            return;
        }
        const auto text = fmt::format("HTTP/1.1 {} Mock\r\nContent-Length: {}\r\nConnection: close\r\n{}\r\n{}",
                                      reply.status, reply.body.size(),
                                      reply.location.empty() ? "" : "Location: " + reply.location + "\r\n", reply.body);
        send(client, text.data(), text.size(), MSG_NOSIGNAL);
    }
    close(client);
}

void MockService::answer_with(Answer answer) {
    const std::lock_guard lock(mutex_);
    answer_ = std::move(answer);
}

void MockService::answer_with(const MockReply& reply) {
    answer_with([reply](const ReceivedRequest&) { return reply; });
}

std::vector<ReceivedRequest> MockService::requests() const {
    const std::lock_guard lock(mutex_);
    return requests_;
}

void MockService::wait_for_more(std::size_t count) const {
    const std::size_t wanted = requests().size() + count;
    if (!eventually([&] { return requests().size() >= wanted; })) {
        throw std::runtime_error("no more requests came to " + url_);
    }
}

}  // namespace vshake::test
