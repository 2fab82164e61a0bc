#pragma once

// Errors as application/problem+json (RFC 9457).

#include <exception>
#include <stdexcept>
#include <string>

#include "core/base/json_fwd.hpp"
#include "server/http/message.hpp"

namespace vshake {

/// Thrown by a handler to answer with this status. Bad input is an InputError instead.
class HttpError : public std::runtime_error {
public:
    HttpError(int status, const std::string& detail, const Headers& headers = {});
    explicit HttpError(Response response)
        : std::runtime_error(std::string(response.body)), response_(std::move(response)) {}

    const Response& response() const { return response_; }

private:
    Response response_;
};

/// The reply to a request that a full queue has refused.
HttpError too_busy();

std::string_view reason_phrase(int status);

Response problem(int status, const std::string& detail);
/// The same, with extra members in the JSON body.
Response problem(int status, const std::string& detail, const Json& members);
/// The reply for any exception. Logs those that are not the client's fault.
Response problem_for(const std::exception_ptr& exception);

}  // namespace vshake
