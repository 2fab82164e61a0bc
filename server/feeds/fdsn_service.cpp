#include "server/feeds/fdsn_service.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>
#include <vector>

#include "core/base/text.hpp"
#include "core/formats/origins.hpp"
#include "server/base/backoff.hpp"
#include "server/base/outgoing_http.hpp"

namespace vshake {
namespace {

/// SeisComP refuses `eventid` beside any filter, so those of the feed's address are left out.
std::string without_filters(const std::string& url) {
    constexpr auto filters =
        std::to_array<std::string_view>({"min", "max", "lat", "lon", "start", "end", "mag", "eventtype", "updatedafter",
                                         "limit", "offset", "orderby", "catalog", "contributor"});
    const auto mark = url.find('?');
    std::vector<std::string> kept;
    for (const auto parameter : split(mark == std::string::npos ? "" : std::string_view(url).substr(mark + 1), '&')) {
        if (!parameter.empty() &&
            std::ranges::none_of(filters, [&](auto filter) { return lower_case(parameter).starts_with(filter); })) {
            kept.emplace_back(parameter);
        }
    }
    return url.substr(0, mark) + (kept.empty() ? "" : '?' + joined(kept, "&"));
}

}  // namespace

std::optional<Inputs> FdsnService::query(const std::string& url, const std::string& parameters,
                                         const std::stop_token& stop) {
    const auto send = [&](bool all_magnitudes) {
        return send_request({fmt::format("{}{}{}&format={}{}", url, url.find('?') == std::string::npos ? '?' : '&',
                                         parameters, feed_.format, all_magnitudes ? "&includeallmagnitudes=true" : ""),
                             from_seconds(feed_.timeout_s)},
                            stop);
    };
    retry_after_ = {};
    // A measured Mw is often not the preferred magnitude, and comes only if all are asked for.
    const bool asks_all = asks_all_magnitudes_ && url.find("includeallmagnitudes") == std::string::npos;
    auto reply = send(asks_all);
    // The parameter is optional in the specification, and a service that lacks it refuses the whole query.
    if (asks_all && !reply.is_success() && reply.status != 404 && reply.status != 429 && reply.status <= 501) {
        const int refusal = reply.status;
        reply = send(false);
        asks_all_magnitudes_ = !(reply.is_success() && (refusal == 400 || refusal == 501));
    }
    retry_after_ = reply.retry_after;
    if (reply.status != 200 && reply.status != 204) {
        throw UnexpectedStatus(reply.status);
    }
    if (reply.status == 200 && trimmed(reply.body).empty()) {
        return std::nullopt;
    }
    try {
        return reply.status == 204 ? Inputs() : read_inputs(reply.body);
    } catch (const UnreadOriginError& error) {
        return Inputs{.refused = {{1, error.origin.id, error.field(), error.cause()}},
                      .unread_origins = {error.origin}};
    }
}

Inputs FdsnService::list(UtcTime start, std::optional<UtcTime> end, const std::stop_token& stop) {
    // The query has no least magnitude, since that would hide an event that has no magnitude yet.
    return query(feed_.url,
                 fmt::format("starttime={}{}&minlatitude={}&maxlatitude={}&minlongitude={}&maxlongitude={}",
                             fdsn_time(start), end ? "&endtime=" + fdsn_time(*end) : "", region_.south, region_.north,
                             region_.west, region_.east),
                 stop)
        .value_or(Inputs());
}

std::optional<Inputs> FdsnService::ask_for(const Solution& solution, const std::stop_token& stop) {
    auto ids = ids_to_ask_by(solution.full_id());
    ids.resize(feed_.format == "xml" ? ids.size() : 1);  // the other formats list the very id that the service takes
    bool is_unknown = false;
    for (const auto& id : ids) {
        try {
            auto found = query(without_filters(feed_.url), "eventid=" + url_encoded(id), stop);
            if (!found) {
                throw std::runtime_error("the reply is empty");
            }
            if (!found->events.empty() || !found->refused.empty()) {
                return found;
            }
            is_unknown = true;
        } catch (const UnexpectedStatus& error) {
            // The USGS answers 409 for a deleted event. 400 says only that this form of the id is not the service's.
            if (error.status == 404 || error.status == 409 || error.status == 410) {
                is_unknown = true;
            } else if (error.status != 400) {
                throw;
            }
        }
    }
    if (!is_unknown) {
        throw UnexpectedStatus(400);
    }
    return std::nullopt;
}

}  // namespace vshake
