#include "server/notify/sms.hpp"

#include <algorithm>
#include <string_view>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "grid/products/common/wording.hpp"
#include "server/base/backoff.hpp"

namespace vshake {

std::string sms_text(const Letter& letter) {
    constexpr std::size_t max_letters = 160;
    std::string text = in_ascii(letter.subject());
    // These take two letters, or are not in the alphabet at all.
    std::ranges::replace_if(
        text,
        [](char one) { return is_control(one) || std::string_view("[]{}\\^~|`").find(one) != std::string_view::npos; },
        ' ');
    return text.size() <= max_letters ? text : text.substr(0, max_letters - 3) + "...";
}

OutgoingRequest sms_request(const SubscriberSettings& subscriber, const Letter& letter) {
    const auto filled = [&](const std::string& pattern, bool is_json) {
        const auto escaped = [&](const std::string& text) {
            const std::string quoted = to_text(Json(text));
            return is_json ? quoted.substr(1, quoted.size() - 2) : url_encoded(text);
        };
        return replaced(replaced(pattern, "{to}", escaped(subscriber.to.at(0))), "{text}", escaped(sms_text(letter)));
    };
    OutgoingRequest request{.url = filled(subscriber.url, false),
                            .timeout = from_seconds(subscriber.timeout_s),
                            .headers = subscriber.headers,
                            .follows_redirects = false};
    if (const std::string_view body = trimmed(subscriber.body); !body.empty()) {
        const bool is_json = body.ends_with(']') || body.find("\":") != std::string_view::npos;
        request.body = filled(subscriber.body, is_json);
        if (is_json && lower_case(joined(subscriber.headers, "\n")).find("content-type:") == std::string::npos) {
            request.headers.emplace_back("Content-Type: application/json");
        }
    }
    return request;
}

}  // namespace vshake
