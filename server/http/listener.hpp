#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>

#include "server/http/message.hpp"

namespace vshake {

/// What the listener serves. Both calls come on a network thread, and must neither block nor throw.
class HttpApplication {
public:
    virtual ~HttpApplication() = default;

    /// Sees the headers alone. Returns a reply to refuse the request before its body is read.
    virtual std::optional<Response> admit(Request& request) = 0;
    virtual void handle(Request request, Respond respond) = 0;
};

struct ListenerOptions {
    std::string address;  ///< host:port
    std::size_t max_body_bytes = 0;
    std::size_t max_connections = 0;
    /// Extra connections that only writers may use, so that a crowd of readers cannot keep a new origin out.
    std::size_t spare_connections = 0;
    std::size_t max_unsent_bytes = 0;  ///< of replies that their readers are slow to take
    std::chrono::seconds timeout{};
    Headers headers_of_reads;  ///< added to each reply to GET, HEAD and OPTIONS
};

/// HTTP/1.1 over TCP.
class Listener {
public:
    /// Binds the address, or throws. Connections wait until start().
    explicit Listener(ListenerOptions options);
    /// No Responder may outlive this.
    ~Listener();

    /// The address with the port that was bound, which matters when port 0 was asked for.
    std::string url() const;

    void start(HttpApplication& application);
    /// Takes no more connections, gives replies under way a moment to leave, and ends the network threads.
    void stop();

private:
    class Implementation;
    std::unique_ptr<Implementation> implementation_;
};

}  // namespace vshake
