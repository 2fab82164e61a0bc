#pragma once

#include <span>
#include <string_view>

#include "server/http/message.hpp"

namespace vshake {

class Services;

/// Who may call a route.
enum class Access {
    anyone,
    reader,           ///< anyone, unless reads are private
    reader_or_token,  ///< the same, but a token is looked at, and shows more
    token_reader,     ///< any token
    field,
    ingest,
    operate,
};

/// Where a handler runs.
enum class Lane {
    network,  ///< at once: the handler must not block
    reads,
    long_reads,  ///< of what can be megabytes; other reads go first
    tiles,       ///< what may have to decode or compute a raster
    writes,      ///< apart from reads, so that a flood of readers cannot keep an origin out
    records,     ///< apart from writes, since accelerograms take seconds
};

/// Answers through `respond`, now or later; or else throws, and the router answers.
using Handler = void(Services& services, const Request& request, const Respond& respond);

struct Route {
    std::string_view method;
    std::string_view pattern;  ///< as in OpenAPI, with {placeholders} for whole segments
    Access access;
    Lane lane;
    Handler* handler;
};

/// The first route that matches a request takes it. A test holds openapi.json against this table.
std::span<const Route> routes();

}  // namespace vshake
