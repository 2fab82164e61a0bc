#include "server/notify/email.hpp"

#include <fmt/chrono.h>
#include <fmt/format.h>

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/text.hpp"
#include "server/base/backoff.hpp"
#include "server/base/crypto.hpp"

namespace vshake {
namespace {

/// RFC 2047's encoded words, which keep any text out of the header's syntax. None splits a letter.
std::string encoded_header(std::string_view text) {
    std::vector<std::string> words;
    while (!text.empty()) {
        std::size_t size = std::min<std::size_t>(text.size(), 39);
        while (size > 1 && size < text.size() && (static_cast<unsigned char>(text[size]) & 0xC0U) == 0x80U) {
            --size;
        }
        words.push_back("=?UTF-8?B?" + base64(text.substr(0, size)) + "?=");
        text.remove_prefix(size);
    }
    return joined(words, "\r\n ");
}

std::string mime_part(const std::string& headers, std::string_view content) {
    constexpr std::size_t bytes_per_line = 57;
    std::string part = "--=_part\r\n" + headers + "\r\nContent-Transfer-Encoding: base64\r\n\r\n";
    for (std::size_t at = 0; at < content.size(); at += bytes_per_line) {
        part += base64(content.substr(at, bytes_per_line)) + "\r\n";
    }
    return part;
}

}  // namespace

OutgoingRequest email_request(const SubscriberSettings& subscriber, const Mail& mail) {
    std::string mime = fmt::format(
        "Date: {:%a, %d %b %Y %H:%M:%S} +0000\r\nFrom: {}\r\nTo: {}\r\nMessage-ID: <{}{}>\r\nSubject: {}\r\n"
        "Auto-Submitted: auto-generated\r\nMIME-Version: 1.0\r\nContent-Type: multipart/mixed; "
        "boundary=\"=_part\"\r\n\r\n",
        fmt::gmtime(std::chrono::system_clock::to_time_t(mail.created)), subscriber.from, subscriber.to.at(0), mail.id,
        subscriber.from.substr(subscriber.from.find('@')), encoded_header(mail.subject));
    mime += mime_part("Content-Type: text/plain; charset=utf-8", replaced(mail.text, "\n", "\r\n"));
    for (const auto& bulletin : mail.bulletins) {
        mime += mime_part(
            "Content-Type: application/pdf\r\nContent-Disposition: attachment; filename=" + bulletin.file_name,
            bulletin.pdf);
    }
    return {.url = subscriber.url,
            .timeout = from_seconds(subscriber.timeout_s),
            .body = mime + "--=_part--\r\n",
            .mail = MailEnvelope{subscriber.from, subscriber.to.at(0), subscriber.user, subscriber.password,
                                 subscriber.require_tls, subscriber.ca_file}};
}

}  // namespace vshake
