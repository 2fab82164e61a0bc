#pragma once

#include <vector>

#include "server/api/routes.hpp"
#include "server/base/work_queue.hpp"
#include "server/http/listener.hpp"

namespace vshake {

/// Finds each request's route, checks its token, and runs its handler in the right lane.
class Router : public HttpApplication {
public:
    explicit Router(Services& services);

    std::optional<Response> admit(Request& request) override;
    void handle(Request request, Respond respond) override;

private:
    struct SplitRoute {
        const Route* route;
        std::vector<std::string_view> segments;
    };

    void find_route(Request& request) const;
    void authorise(Request& request) const;
    void dispatch(Request request, const Respond& respond);

    Services& services_;
    std::vector<SplitRoute> routes_;
};

/// The CORS headers of every read, for this setting of server.cors_origin.
Headers cors_headers(const std::string& allowed_origin);

}  // namespace vshake
