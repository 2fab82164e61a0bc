#pragma once

// Replies with a body: gzip, validators and ranges.

#include <memory>
#include <string>
#include <string_view>

#include "core/base/json_fwd.hpp"
#include "server/http/message.hpp"

namespace vshake {

/// A file made ready to be served many times.
struct Content {
    /// Pass the SHA-256 of `bytes`, in hex, if it is already known; otherwise it is computed.
    Content(std::string_view file_name, std::string bytes, std::string_view known_sha256 = {});

    std::size_t memory_bytes() const { return plain->size() + (gzipped ? gzipped->size() : 0); }

    std::string_view media_type;
    SharedText plain;
    SharedText gzipped;  ///< null if the file is too small or of a kind that does not compress
    std::string hash;
};

/// Honours Accept-Encoding, If-None-Match, Range (a single one) and If-Range.
Response content_response(const Request& request, const Content& content, std::string cache_control);

/// Makes a reply that is not to be cached, gzipped if the client accepts that.
Response json_response(const Request& request, const Json& json, int status = 200);

}  // namespace vshake
