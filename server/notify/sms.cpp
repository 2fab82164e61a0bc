#include "server/notify/sms.hpp"

#include <string_view>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "server/base/backoff.hpp"

namespace vshake {

OutgoingRequest sms_request(const SubscriberSettings& subscriber, const std::string& text) {
    const auto filled = [&](const std::string& pattern, bool is_json) {
        const auto escaped = [&](const std::string& value) {
            const std::string quoted = to_text(Json(value));
            return is_json ? quoted.substr(1, quoted.size() - 2) : url_encoded(value);
        };
        return replaced(replaced(pattern, "{to}", escaped(subscriber.to.at(0))), "{text}", escaped(text));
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
