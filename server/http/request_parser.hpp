#pragma once

// Beast is slow to compile, so only connection.hpp includes this.

#include <utility>  // Asio 1.74 uses std::exchange without including it

#include <fmt/format.h>

#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>

#include "core/base/text.hpp"
#include "server/http/problem.hpp"

namespace vshake {

namespace http = boost::beast::http;

/// One request as its bytes arrive: first the head, and then the body if it is wanted. Each step returns the refusal
/// of a request that is malformed or past a limit.
class RequestParser {
public:
    using Buffer = boost::beast::flat_buffer;

    explicit RequestParser(std::size_t max_body_bytes) : max_body_bytes_(max_body_bytes) {
        parser_.header_limit(max_head_bytes);
        parser_.body_limit(max_body_bytes);
    }

    std::optional<Response> take_head(Buffer& buffer) {
        boost::system::error_code error;
        if (buffer.size() > 0) {
            const std::size_t used = parser_.put(buffer.data(), error);
            buffer.consume(used);
            head_bytes_ += used;
        }
        // Beast's own limit forgets what it has already parsed, and a field in memory is many times its length.
        const auto& fields = parser_.get();
        if (head_bytes_ > max_head_bytes || std::distance(fields.begin(), fields.end()) > max_fields) {
            error = http::error::header_limit;
        }
        return refusal_for(error);
    }

    std::optional<Response> take_body(Buffer& buffer) {
        boost::system::error_code error;
        while (!error && buffer.size() > 0 && !parser_.is_done()) {
            buffer.consume(parser_.put(buffer.data(), error));
        }
        return refusal_for(error);
    }

    /// Beast 1.74 can miss this while it reads a head alone.
    std::optional<Response> check_stated_length() const {
        return parser_.content_length().value_or(0) > max_body_bytes_ ? refusal_for(http::error::body_limit)
                                                                      : std::nullopt;
    }

    bool has_begun() const { return parser_.got_some(); }
    bool has_head() const { return parser_.is_header_done(); }
    bool is_done() const { return parser_.is_done(); }
    http::verb method() const { return parser_.get().method(); }
    bool keeps_alive() const { return parser_.get().keep_alive() && parser_.get().version() >= 11; }

    /// How large the body may become. A chunked body counts as small until it has outgrown `small_bytes`.
    std::size_t expected_body_bytes(std::size_t small_bytes) const {
        return parser_.content_length().value_or(parser_.get().body().size() > small_bytes ? max_body_bytes_ : 0);
    }

    Request head() const {
        const auto& fields = parser_.get();
        Request request{std::string(fields.method_string()), std::string(fields.target())};
        for (const auto& field : fields) {
            request.headers.emplace_back(lower_case({field.name_string().data(), field.name_string().size()}),
                                         std::string(field.value()));
        }
        return request;
    }

    std::string release_body() { return std::move(parser_.get().body()); }

    std::optional<Response> refusal_for(boost::system::error_code error) const {
        if (!error || error == http::error::need_more) {
            return std::nullopt;
        }
        if (error == http::error::body_limit) {
            return problem(
                413, fmt::format("body: is larger than the limit of {} bytes; send it in parts", max_body_bytes_));
        }
        if (error == http::error::header_limit || error == http::error::buffer_overflow) {
            return problem(431, fmt::format("The URL and headers are larger than the limit of {} bytes or {} fields",
                                            max_head_bytes, max_fields));
        }
        return problem(400, "Malformed HTTP: " + error.message());
    }

private:
    static constexpr std::uint32_t max_head_bytes = 16384;
    static constexpr std::ptrdiff_t max_fields = 100;

    std::size_t max_body_bytes_;
    std::size_t head_bytes_ = 0;
    http::request_parser<http::string_body> parser_;
};

}  // namespace vshake
