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

/// Writes RFC 2047's encoded words, which libcurl does not. They keep any text from being read as header syntax. No
/// word ends inside a UTF-8 character.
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

}  // namespace

OutgoingRequest email_request(const SubscriberSettings& subscriber, const Mail& mail) {
    std::vector<MailPart> parts{{"text/plain; charset=utf-8", replaced(mail.text, "\n", "\r\n")}};
    for (const auto& bulletin : mail.bulletins) {
        parts.push_back({"application/pdf", bulletin.pdf, bulletin.file_name});
    }
    return {.url = subscriber.url,
            .timeout = from_seconds(subscriber.timeout_s),
            .headers = {fmt::format("Date: {:%a, %d %b %Y %H:%M:%S} +0000",
                                    fmt::gmtime(std::chrono::system_clock::to_time_t(mail.created))),
                        "From: " + subscriber.from, "To: " + subscriber.to.at(0),
                        fmt::format("Message-ID: <{}{}>", mail.id, subscriber.from.substr(subscriber.from.find('@'))),
                        "Subject: " + encoded_header(mail.subject), "Auto-Submitted: auto-generated"},
            .mail = OutgoingMail{subscriber.from, subscriber.to.at(0), subscriber.user, subscriber.password,
                                 subscriber.require_tls, subscriber.ca_file, std::move(parts)}};
}

}  // namespace vshake
