#include "tests/support/socket.hpp"

#include <netinet/in.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <stdexcept>
#include <utility>

namespace vshake::test {

Socket::Socket(int port) : descriptor_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
    const sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
    const timeval patience{120, 0};
    setsockopt(descriptor_, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    if (connect(descriptor_, reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
        close(descriptor_);
        throw std::runtime_error("cannot connect to port " + std::to_string(port));
    }
}

Socket::~Socket() {
    close(descriptor_);
}

void Socket::send(std::string_view bytes) const {
    ::send(descriptor_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
}

bool Socket::has_input() const {
    char first = 0;
    return !received_.empty() || recv(descriptor_, &first, 1, MSG_PEEK | MSG_DONTWAIT) > 0;
}

std::size_t Socket::count_to_end() {
    std::size_t total = std::exchange(received_, "").size();
    std::array<char, 65536> buffer;
    for (ssize_t count = 0; (count = recv(descriptor_, buffer.data(), buffer.size(), 0)) > 0;) {
        total += count;
    }
    return total;
}

std::string Socket::read_until(std::string_view marker) {
    while (received_.find(marker) == std::string::npos) {
        std::array<char, 65536> buffer;
        const auto count = recv(descriptor_, buffer.data(), buffer.size(), 0);
        if (count < 0 && errno == EAGAIN) {
            throw std::runtime_error("the server went silent after: " + received_);
        }
        if (count <= 0) {
            return std::exchange(received_, "");
        }
        received_.append(buffer.data(), count);
    }
    std::string taken = received_.substr(0, received_.find(marker) + marker.size());
    received_.erase(0, taken.size());
    return taken;
}

int listen_on_loopback(int descriptor, int backlog) {
    sockaddr_in address{AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    auto* generic = reinterpret_cast<sockaddr*>(&address);
    if (bind(descriptor, generic, size) != 0 || listen(descriptor, backlog) != 0 ||
        getsockname(descriptor, generic, &size) != 0) {
        throw std::runtime_error("cannot listen on loopback");
    }
    return ntohs(address.sin_port);
}

void allow_many_sockets() {
    rlimit files{};
    getrlimit(RLIMIT_NOFILE, &files);
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
}

}  // namespace vshake::test
