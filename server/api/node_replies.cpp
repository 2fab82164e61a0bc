#include "server/api/node_replies.hpp"

#include <memory>
#include <utility>

#include "server/http/problem.hpp"
#include "server/store/database.hpp"

namespace vshake {
namespace {

/// Hands a reply to `on_reply` in place of the client. A stream goes straight to the client.
class Intercepted : public Responder {
public:
    Intercepted(Respond client, std::function<void(Response)> on_reply)
        : client_(std::move(client)), on_reply_(std::move(on_reply)) {}

    void send(Response response) override { on_reply_(std::move(response)); }
    void begin_stream(Headers headers) override { client_->begin_stream(std::move(headers)); }
    bool push(SharedText text) override { return client_->push(std::move(text)); }

private:
    Respond client_;
    std::function<void(Response)> on_reply_;
};

}  // namespace

Respond with_sure_absence(const Request& request, Respond respond) {
    if (!request.path.contains("id") && !request.route->pattern.starts_with("/api/v1/latest")) {
        return respond;
    }
    return std::make_shared<Intercepted>(respond, [respond, before = held_copy_reads()](Response response) {
        const bool is_unsure = response.status == 404 && held_copy_reads() != before;
        respond->send(is_unsure ? problem_for(std::make_exception_ptr(Unreachable())) : std::move(response));
    });
}

bool may_need_second_try(const Request& request) {
    return request.route->method == "GET" && (request.path.contains("version") || request.path.contains("product"));
}

Respond with_second_try(Request request, const Respond& respond,
                        std::function<void(const Request&, const Respond&)> try_again) {
    return std::make_shared<Intercepted>(
        respond, [request = std::move(request), respond, try_again = std::move(try_again)](Response response) mutable {
            if (response.status != 404 && response.status != 503) {
                respond->send(std::move(response));
                return;
            }
            request.takes_held_version = response.status == 503;
            try_again(request, respond);
        });
}

}  // namespace vshake
