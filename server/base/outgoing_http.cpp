#include "server/base/outgoing_http.hpp"

#include <curl/curl.h>
#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <stdexcept>

#include "core/base/version.hpp"
#include "core/formats/inputs.hpp"

namespace vshake {
namespace {

std::size_t append_to_body(char* data, std::size_t /*one*/, std::size_t size, void* target) {
    auto& body = *static_cast<std::string*>(target);
    if (body.size() + size > max_input_bytes) {
        return 0;
    }
    body.append(data, size);
    return size;
}

/// libcurl gives each line of a mail server's replies as a header.
std::size_t keep_refusal(char* data, std::size_t /*one*/, std::size_t size, void* target) {
    if (const std::string_view line(data, size); line.starts_with('4') || line.starts_with('5')) {
        constexpr std::size_t code_bytes = 4;
        append_to_body(data + std::min(size, code_bytes), 1, size - std::min(size, code_bytes), target);
    }
    return size;
}

using Mime = std::unique_ptr<curl_mime, decltype(&curl_mime_free)>;

Mime mime_of(CURL* curl, const std::vector<MailPart>& parts) {
    Mime mime(curl_mime_init(curl), curl_mime_free);
    for (const auto& [type, content, file_name] : parts) {
        curl_mimepart* part = curl_mime_addpart(mime.get());
        if (curl_mime_data(part, content.data(), content.size()) != CURLE_OK ||
            curl_mime_type(part, type.c_str()) != CURLE_OK || curl_mime_encoder(part, "base64") != CURLE_OK ||
            (!file_name.empty() && curl_mime_filename(part, file_name.c_str()) != CURLE_OK)) {
            throw std::runtime_error("libcurl could not build the mail");
        }
    }
    return mime;
}

/// `recipient` and `mime` must outlive the transfer.
void set_mail_options(CURL* curl, const OutgoingMail& mail, curl_slist* recipient, curl_mime* mime) {
    curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "smtp,smtps");
    curl_easy_setopt(curl, CURLOPT_MAIL_FROM, mail.from.c_str());
    curl_easy_setopt(curl, CURLOPT_MAIL_RCPT, recipient);
    curl_easy_setopt(curl, CURLOPT_USE_SSL, static_cast<long>(mail.requires_tls ? CURLUSESSL_ALL : CURLUSESSL_NONE));
    curl_easy_setopt(curl, CURLOPT_MIMEPOST, mime);
    curl_easy_setopt(curl, CURLOPT_HEADERFUNCTION, keep_refusal);
    if (!mail.user.empty()) {
        curl_easy_setopt(curl, CURLOPT_USERNAME, mail.user.c_str());
        curl_easy_setopt(curl, CURLOPT_PASSWORD, mail.password.c_str());
    }
    if (!mail.ca_file.empty()) {
        curl_easy_setopt(curl, CURLOPT_CAINFO, mail.ca_file.c_str());
    }
}

/// Through the multi interface, whose wait can be interrupted.
CURLcode perform(CURL* transfer, const std::stop_token& stop) {
    const std::unique_ptr<CURLM, decltype(&curl_multi_cleanup)> multi(curl_multi_init(), curl_multi_cleanup);
    if (!multi || curl_multi_add_handle(multi.get(), transfer) != CURLM_OK) {
        return CURLE_OUT_OF_MEMORY;
    }
    const std::stop_callback interrupt(stop, [&] { curl_multi_wakeup(multi.get()); });
    for (int running = 1;
         !stop.stop_requested() && curl_multi_perform(multi.get(), &running) == CURLM_OK && running > 0;) {
        curl_multi_poll(multi.get(), nullptr, 0, 1000, nullptr);
    }
    int queued = 0;
    const CURLMsg* done = curl_multi_info_read(multi.get(), &queued);
    const CURLcode result = done != nullptr ? done->data.result : CURLE_ABORTED_BY_CALLBACK;
    curl_multi_remove_handle(multi.get(), transfer);
    return result;
}

const char* cure_for_transfer(CURLcode result) {
    switch (result) {
        case CURLE_COULDNT_RESOLVE_HOST:
            return "check the host's name in its url, and this machine's DNS";
        case CURLE_COULDNT_RESOLVE_PROXY:
            return "check the proxy that the environment names";
        case CURLE_COULDNT_CONNECT:
            return "check the host and the port in its url, and that the service is running";
        case CURLE_OPERATION_TIMEDOUT:
            return "check any firewall on the way, or raise its timeout_s";
        case CURLE_PEER_FAILED_VERIFICATION:
            return "check that its certificate is for this host's name, and that this machine trusts the issuer";
        case CURLE_SSL_CONNECT_ERROR:
        case CURLE_USE_SSL_FAILED:
            return "check that the service offers TLS on this port";
        case CURLE_LOGIN_DENIED:
            return "check its user and password";
        default:
            return "";
    }
}

const char* cure_for_status(int status) {
    if (status == 401 || status == 403) {
        return "ask the service's owner to let this machine in";
    }
    if (status == 404) {
        return "check the path in its url";
    }
    if (status == 429) {
        return "ask less often, or ask the service's owner for a higher limit";
    }
    return status >= 500 ? "the service itself is failing; try again, and tell its owner if that lasts" : "";
}

}  // namespace

UnexpectedStatus::UnexpectedStatus(int code)
    : RequestFailure(fmt::format("HTTP status {}", code), cure_for_status(code)), status(code) {}

OutgoingReply send_request(const OutgoingRequest& request, const std::stop_token& stop) {
    static const CURLcode started = curl_global_init(CURL_GLOBAL_DEFAULT);
    const std::unique_ptr<CURL, decltype(&curl_easy_cleanup)> transfer(curl_easy_init(), curl_easy_cleanup);
    if (started != CURLE_OK || !transfer) {
        throw std::runtime_error("libcurl did not start");
    }
    // An empty "Expect" keeps libcurl from waiting for "100 Continue" before it sends a large body.
    std::unique_ptr<curl_slist, decltype(&curl_slist_free_all)> headers(
        request.mail ? nullptr : curl_slist_append(nullptr, "Expect:"), curl_slist_free_all);
    for (const auto& header : request.headers) {
        headers.reset(curl_slist_append(headers.release(), header.c_str()));
    }
    OutgoingReply reply;
    CURL* curl = transfer.get();
    curl_easy_setopt(curl, CURLOPT_URL, request.url.c_str());
    curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(curl, CURLOPT_REDIR_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(curl, CURLOPT_FOLLOWLOCATION, request.follows_redirects ? 1L : 0L);
    curl_easy_setopt(curl, CURLOPT_POSTREDIR, static_cast<long>(CURL_REDIR_POST_301 | CURL_REDIR_POST_302));
    curl_easy_setopt(curl, CURLOPT_MAXREDIRS, 3L);
    curl_easy_setopt(curl, CURLOPT_CONNECT_ONLY, request.only_connects ? 1L : 0L);
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(curl, CURLOPT_TIMEOUT_MS, static_cast<long>(request.timeout.count() * 1000));
    curl_easy_setopt(curl, CURLOPT_ACCEPT_ENCODING, "");
    curl_easy_setopt(curl, CURLOPT_USERAGENT, fmt::format("vshake/{}", software_version()).c_str());
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers.get());
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, append_to_body);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, &reply.body);
    const std::unique_ptr<curl_slist, decltype(&curl_slist_free_all)> recipient(
        request.mail ? curl_slist_append(nullptr, request.mail->to.c_str()) : nullptr, curl_slist_free_all);
    const Mime mime = request.mail ? mime_of(curl, request.mail->parts) : Mime(nullptr, curl_mime_free);
    if (request.mail) {
        set_mail_options(curl, *request.mail, recipient.get(), mime.get());
        curl_easy_setopt(curl, CURLOPT_HEADERDATA, &reply.body);
    } else if (request.body) {
        curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE_LARGE, static_cast<curl_off_t>(request.body->size()));
        curl_easy_setopt(curl, CURLOPT_POSTFIELDS, request.body->data());
    }
    const CURLcode result = perform(curl, stop);
    long status = 0;
    curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &status);
    if (result != CURLE_OK && request.mail && status >= 400) {
        RequestFailure failure(fmt::format("the mail server refuses with code {}{}", status,
                                           result == CURLE_LOGIN_DENIED ? ", at the login" : ""),
                               cure_for_transfer(result));
        failure.reply = reply.body;
        throw RequestFailure(failure);
    }
    if (result != CURLE_OK) {
        throw RequestFailure(result == CURLE_WRITE_ERROR ? "the reply is too large" : curl_easy_strerror(result),
                             cure_for_transfer(result));
    }
    curl_off_t retry_after_s = 0;
    curl_easy_getinfo(curl, CURLINFO_RETRY_AFTER, &retry_after_s);
    reply.status = static_cast<int>(status);
    reply.retry_after = std::chrono::seconds(std::clamp<curl_off_t>(retry_after_s, 0, 300));
    return reply;
}

std::string url_encoded(std::string_view text) {
    const std::unique_ptr<char, decltype(&curl_free)> encoded(curl_easy_escape(nullptr, std::string(text).c_str(), 0),
                                                              curl_free);
    return encoded ? encoded.get() : "";
}

std::string url_decoded(std::string_view text) {
    int size = 0;
    const std::unique_ptr<char, decltype(&curl_free)> decoded(
        curl_easy_unescape(nullptr, std::string(text).c_str(), 0, &size), curl_free);
    return decoded ? std::string(decoded.get(), size) : "";
}

std::string fdsn_time(UtcTime time) {
    return format_time(std::chrono::floor<std::chrono::seconds>(time)).substr(0, 19);
}

}  // namespace vshake
