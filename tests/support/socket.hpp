#pragma once

#include <string>
#include <string_view>

namespace vshake::test {

/// A plain TCP connection on loopback, for streams and for clients that misbehave.
class Socket {
public:
    explicit Socket(int port);
    ~Socket();
    Socket(const Socket&) = delete;
    Socket& operator=(const Socket&) = delete;

    void send(std::string_view bytes) const;
    /// Takes what has come, up to and including `marker`; or all of it, if the peer closes first.
    /// Throws after two minutes of silence.
    std::string read_until(std::string_view marker);
    std::string read_to_end() { return read_until("\xFF no such marker \xFF"); }

    /// Whether anything has come that is not yet taken. Does not wait.
    bool has_input() const;

    /// Reads until the peer closes, keeping nothing.
    std::size_t count_to_end();

private:
    int descriptor_;
    std::string received_;
};

/// Has a new socket listen on a free port of loopback, and gives the port.
int listen_on_loopback(int descriptor, int backlog);

/// Raises this process's limit on open files as far as it goes.
void allow_many_sockets();

}  // namespace vshake::test
