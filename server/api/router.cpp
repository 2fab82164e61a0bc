#include "server/api/router.hpp"

#include <spdlog/spdlog.h>

#include <set>

#include "core/base/text.hpp"
#include "server/api/lane_work.hpp"
#include "server/api/node_replies.hpp"
#include "server/app/services.hpp"
#include "server/http/problem.hpp"
#include "server/http/target.hpp"

namespace vshake {
namespace {

bool is_placeholder(std::string_view segment) {
    return segment.starts_with('{');
}

bool matches(const std::vector<std::string_view>& pattern, const std::vector<std::string>& segments) {
    return std::ranges::equal(pattern, segments, [](std::string_view expected, const std::string& segment) {
        return is_placeholder(expected) ? !segment.empty() : expected == segment;
    });
}

/// Other sites' pages may read, and never write.
Response preflight_response() {
    return {204,
            {{"Access-Control-Allow-Methods", "GET, HEAD"},
             {"Access-Control-Allow-Headers", "Authorization, Range, If-None-Match, If-Range, Last-Event-ID"},
             {"Access-Control-Max-Age", "86400"}}};
}

Role role_needed(Access access) {
    switch (access) {
        case Access::operate:
            return Role::operate;
        case Access::ingest:
            return Role::ingest;
        case Access::field:
            return Role::field;
        default:
            return Role::read;
    }
}

QueuePlace place_in(Services& services, Lane lane) {
    switch (lane) {
        case Lane::writes:
            return {services.lanes.writes};
        case Lane::records:
            return {services.lanes.records};
        case Lane::tiles:
            return {services.lanes.tiles, Urgency::high};  // or a new map's tiles would starve its inspection list
        case Lane::long_reads:
            return {services.lanes.reads, Urgency::low};
        default:
            return {services.lanes.reads};
    }
}

}  // namespace

Headers cors_headers(const std::string& allowed_origin) {
    if (allowed_origin.empty()) {
        return {};
    }
    return {{"Access-Control-Allow-Origin", allowed_origin},
            {"Access-Control-Expose-Headers", "ETag, Content-Range, X-Map-Version"}};
}

Router::Router(Services& services) : services_(services) {
    for (const auto& route : routes()) {
        routes_.push_back({&route, split(route.pattern.substr(1), '/')});
    }
}

std::optional<Response> Router::admit(Request& request) {
    try {
        if (spdlog::should_log(spdlog::level::debug)) {
            // The query is left out: a careless client may have put a token there.
            spdlog::debug("{} {}", shortened(request.method),
                          shortened(request.target.substr(0, request.target.find('?')), 200));
        }
        if (request.method == "OPTIONS") {
            return preflight_response();
        }
        find_route(request);
        authorise(request);
        request.max_public_body_bytes = request.route->access == Access::anyone && request.method == "POST" ? 2048 : 0;
        return std::nullopt;
    } catch (const std::exception&) {
        return problem_for(std::current_exception());
    }
}

void Router::find_route(Request& request) const {
    Target target = parse_target(request.target);
    const std::string_view method = request.method == "HEAD" ? std::string_view("GET") : request.method;
    std::set<std::string_view> other_methods;
    for (const auto& [route, pattern] : routes_) {
        if (!matches(pattern, target.segments)) {
            continue;
        }
        if (route->method != method) {
            other_methods.insert(route->method);
            continue;
        }
        for (std::size_t i = 0; i < pattern.size(); ++i) {
            if (is_placeholder(pattern[i])) {
                request.path.emplace(pattern[i].substr(1, pattern[i].size() - 2), std::move(target.segments[i]));
            }
        }
        request.route = route;
        request.query = std::move(target.query);
        return;
    }
    if (other_methods.empty()) {
        throw HttpError(404, "There is no such route; /openapi.json lists them all");
    }
    const std::string allowed = joined({other_methods.begin(), other_methods.end()}, ", ");
    throw HttpError(405, "This route takes " + allowed, {{"Allow", allowed}});
}

void Router::authorise(Request& request) const {
    const Access access = request.route->access;
    const auto credentials = request.header("authorization");
    const bool is_plain_read = access == Access::reader || (access == Access::reader_or_token && credentials.empty());
    if (access == Access::anyone || (is_plain_read && !services_.settings.server.private_reads)) {
        return;
    }
    if (lower_case(credentials.substr(0, 7)) == "bearer ") {
        request.caller = services_.gate.holder_of(trimmed(credentials.substr(7)));
    }
    if (!request.caller) {
        throw HttpError(401,
                        credentials.empty() ? "Authorization: is missing; send the header Authorization: Bearer <token>"
                                            : "Authorization: is not a valid bearer token",
                        {{"WWW-Authenticate", "Bearer"}});
    }
    if (const Role role = request.caller->role;
        role != Role::operate && role != role_needed(access) && role_needed(access) != Role::read) {
        throw HttpError(403, fmt::format("Authorization: this token has the role {}, and the route needs {}",
                                         name_of(request.caller->role), name_of(role_needed(access))));
    }
}

void Router::handle(Request request, Respond respond) {
    if (services_.node) {
        respond = with_sure_absence(request, std::move(respond));
    }
    if (services_.node && may_need_second_try(request)) {
        respond = with_second_try(request, respond, [this](const Request& same, const Respond& client) {
            run_in_lane({services_.lanes.reads}, client, [this, same, client] {
                if (!same.takes_held_version) {
                    services_.store.catch_up();
                }
                dispatch(same, client);
            });
        });
    }
    dispatch(std::move(request), respond);
}

void Router::dispatch(Request request, const Respond& respond) {
    const Route& route = *request.route;
    if (route.lane == Lane::network) {
        run_or_refuse(respond, [&] { route.handler(services_, request, respond); });
    } else {
        run_in_lane(place_in(services_, route.lane), respond, [this, &route, request = std::move(request), respond] {
            route.handler(services_, request, respond);
        });
    }
}

}  // namespace vshake
