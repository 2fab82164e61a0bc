#include "server/api/second_try.hpp"

#include <memory>
#include <utility>

namespace vshake {
namespace {

class FirstTry : public Responder {
public:
    FirstTry(Request request, Respond respond, std::function<void(const Request&, const Respond&)> try_again)
        : request_(std::move(request)), respond_(std::move(respond)), try_again_(std::move(try_again)) {}

    void send(Response response) override {
        if (response.status != 404 && response.status != 503) {
            respond_->send(std::move(response));
            return;
        }
        request_.takes_held_version = response.status == 503;
        try_again_(request_, respond_);
    }
    void begin_stream(Headers headers) override { respond_->begin_stream(std::move(headers)); }
    bool push(SharedText text) override { return respond_->push(std::move(text)); }

private:
    Request request_;
    Respond respond_;
    std::function<void(const Request&, const Respond&)> try_again_;
};

}  // namespace

bool may_need_second_try(const Request& request) {
    return request.route->method == "GET" && (request.path.contains("version") || request.path.contains("product"));
}

Respond with_second_try(Request request, Respond respond,
                        std::function<void(const Request&, const Respond&)> try_again) {
    return std::make_shared<FirstTry>(std::move(request), std::move(respond), std::move(try_again));
}

}  // namespace vshake
