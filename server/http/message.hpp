#pragma once

// Requests and replies as the handlers see them, apart from Beast.

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "server/store/token_store.hpp"

namespace vshake {

using Headers = std::vector<std::pair<std::string, std::string>>;
using SharedText = std::shared_ptr<const std::string>;

struct Route;

struct Request {
    std::string method;
    std::string target;
    Headers headers;  ///< names in lower case
    std::string body;
    std::shared_ptr<void> body_claim;  ///< its share of the UploadBudget

    // Filled in by the router.
    const Route* route = nullptr;
    std::map<std::string, std::string, std::less<>> path;  ///< by the name of the placeholder, decoded
    std::map<std::string, std::string, std::less<>> query;
    std::optional<TokenHolder> caller;
    std::size_t max_public_body_bytes = 0;  ///< what may be sent with no token
    std::string peer;                       ///< the socket's other end, where such a body is sent
    bool takes_held_version = false;        ///< `latest` means the newest that this node holds whole

    /// Empty if absent.
    std::string_view header(std::string_view lower_case_name) const;
};

struct Response {
    int status = 200;
    Headers headers;
    SharedText owner;       ///< keeps `body` alive
    std::string_view body;  ///< all or part of *owner

    void set_body(SharedText text) {
        owner = std::move(text);
        body = *owner;
    }
};

/// The way back to one client. Any thread may call it, at any later time.
class Responder {
public:
    virtual ~Responder() = default;

    /// Call one of these two, once.
    virtual void send(Response response) = 0;
    virtual void begin_stream(Headers headers) = 0;

    /// After begin_stream(). False once the client has gone, or has fallen too far behind.
    virtual bool push(SharedText text) = 0;
};

using Respond = std::shared_ptr<Responder>;

}  // namespace vshake
