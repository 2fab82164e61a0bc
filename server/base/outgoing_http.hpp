#pragma once

#include <chrono>
#include <optional>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/time.hpp"

namespace vshake {

struct MailPart {
    std::string type;
    std::string content;
    std::string file_name;  ///< makes it an attachment
};

struct OutgoingMail {
    std::string from;
    std::string to;
    std::string user;
    std::string password;
    bool requires_tls = true;
    std::string ca_file;
    std::vector<MailPart> parts;
};

struct OutgoingRequest {
    std::string url;
    std::chrono::duration<double> timeout{};
    std::optional<std::string> body;  ///< makes it a POST, which is sent again at a redirect
    std::vector<std::string> headers;
    bool only_connects = false;  ///< shows that the server can be reached, and sends it nothing
    bool follows_redirects = true;
    std::optional<OutgoingMail> mail;  ///< makes it SMTP, with `headers` as the message's
};

struct OutgoingReply {
    int status = 0;
    std::string body;
    std::chrono::seconds retry_after{};

    bool is_success() const { return status >= 200 && status < 300; }
};

class RequestFailure : public std::runtime_error {
public:
    RequestFailure(const std::string& cause, const char* what_to_do) : std::runtime_error(cause), cure(what_to_do) {}

    std::string_view cure;  ///< what an administrator can do about it; empty if the cause does not tell
    std::string reply;      ///< a mail server's own words, which may hold a secret
};

class UnexpectedStatus : public RequestFailure {
public:
    explicit UnexpectedStatus(int code);

    int status;
};

/// HTTP or SMTP, with or without TLS. Throws RequestFailure if no whole reply comes in time, if it is over 64 MiB,
/// or on `stop`. The message never holds the address, which may hold a secret.
OutgoingReply send_request(const OutgoingRequest& request, const std::stop_token& stop = {});

std::string url_encoded(std::string_view text);
std::string url_decoded(std::string_view text);

/// Writes a time as FDSN's services take it: in whole seconds, with no zone.
std::string fdsn_time(UtcTime time);

}  // namespace vshake
