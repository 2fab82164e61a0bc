#include "server/notify/refusal.hpp"

#include <algorithm>
#include <cctype>
#include <vector>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "server/base/crypto.hpp"
#include "server/base/outgoing_http.hpp"

namespace vshake {
namespace {

constexpr std::size_t max_reason_bytes = 200;
/// Only this much of a reply is searched for its reason.
constexpr std::size_t max_searched_bytes = 8000;
/// A shorter value is hidden only where it is a whole word. Otherwise a user name such as "u" would make the reply
/// unreadable.
constexpr std::size_t shortest_hidden_anywhere = 6;

void add_form_values(std::string_view form, std::vector<std::string>& values) {
    for (const auto pair : split(form, '&')) {
        values.emplace_back(pair.substr(pair.find('=') + 1));
    }
}

void add_address_values(std::string_view url, std::vector<std::string>& values) {
    const auto query = url.find('?');
    if (query != std::string_view::npos) {
        add_form_values(url.substr(query + 1), values);
    }
    const auto parts = split(url.substr(0, query), '/');  // the scheme, nothing, the host, and the path's segments
    if (parts.size() > 2 && parts[2].find('@') != std::string_view::npos) {
        const std::string_view login = parts[2].substr(0, parts[2].rfind('@'));
        values.insert(values.end(), {std::string(login.substr(0, login.find(':'))),
                                     std::string(login.substr(login.find(':') + 1)), base64(url_decoded(login))});
    }
    // Some services put a token in the path. It is longer than the path's own words.
    constexpr std::size_t shortest_token = 12;
    for (std::size_t i = 3; i < parts.size(); ++i) {
        values.emplace_back(parts[i].size() >= shortest_token ? parts[i] : "");
    }
}

void add_body_values(std::string_view body, std::vector<std::string>& values) {
    const Json leaves = Json::parse(body, nullptr, false);
    if (!leaves.is_structured()) {
        // It is a form, or has its values between quotes or tags.
        add_form_values(body, values);
        const std::string quoted = replaced(replaced(replaced(std::string(body), "<", "\""), ">", "\""), "'", "\"");
        for (const auto value : split(quoted, '"')) {
            values.emplace_back(value.size() >= 3 ? value : "");
        }
        return;
    }
    for (const auto& leaf : leaves.flatten()) {
        values.push_back(leaf.is_string() ? leaf.get<std::string>() : to_text(leaf));
    }
}

/// Lists the values that may be secrets, each as written and in the encodings in which a reply may quote it. The
/// longest come first.
std::vector<std::string> possible_secrets(const SubscriberSettings& subscriber) {
    std::vector<std::string> values{subscriber.secret, subscriber.password, base64(subscriber.password),
                                    base64('\0' + subscriber.user + '\0' + subscriber.password)};
    add_address_values(subscriber.url, values);
    add_body_values(subscriber.body, values);
    for (const std::string_view header : subscriber.headers) {
        for (const auto word : split(header.substr(header.find(':') + 1), ' ')) {
            values.emplace_back(word);
        }
    }
    std::vector<std::string> forms;
    for (const auto& value : values) {
        const std::string plain = url_decoded(value);
        const std::string in_json = to_text(Json(plain));
        forms.insert(forms.end(), {value, plain, replaced(plain, "+", " "), url_encoded(plain),
                                   replaced(in_json.substr(1, in_json.size() - 2), "/", "\\/"),
                                   in_json.substr(1, in_json.size() - 2), replaced(plain, "&", "&amp;")});
    }
    std::erase_if(forms, [](const std::string& form) { return trimmed(form).empty(); });
    std::ranges::sort(forms, std::greater(), &std::string::size);
    return forms;
}

std::string with_stars_for(std::string text, const std::string& secret) {
    const auto is_letter_at = [&](std::size_t at) {
        return at < text.size() && std::isalnum(static_cast<unsigned char>(text[at])) != 0;
    };
    const std::string stars = "***";
    for (std::size_t at = 0; (at = lower_case(text).find(lower_case(secret), at)) != std::string::npos; ++at) {
        if (secret.size() >= shortest_hidden_anywhere || (!is_letter_at(at - 1) && !is_letter_at(at + secret.size()))) {
            text.replace(at, secret.size(), stars);
            at += stars.size() - 1;
        }
    }
    return text;
}

/// Drops a web page's tags, and makes each run of white space one blank.
std::string as_one_line(std::string_view text) {
    const bool is_page = trimmed(text).starts_with('<');
    std::string line;
    bool is_in_tag = false;
    for (const char letter : text) {
        is_in_tag = is_in_tag || (is_page && letter == '<');
        if (!is_in_tag && letter != ' ' && !is_control(letter)) {
            line += letter;
        } else if (!line.ends_with(' ')) {
            line += ' ';
        }
        is_in_tag = is_in_tag && letter != '>';
    }
    return line;
}

}  // namespace

std::string without_secrets(std::string_view reply, const SubscriberSettings& subscriber) {
    std::string text(reply.substr(0, max_searched_bytes));
    const auto secrets = possible_secrets(subscriber);
    for (const auto& secret : secrets) {
        text = with_stars_for(std::move(text), secret);
    }
    if (reply.size() > max_searched_bytes && !secrets.empty()) {
        text.resize(text.size() - std::min(text.size(), secrets.front().size()));  // the cut may have split one
    }
    return shortened(trimmed(as_one_line(text)), max_reason_bytes);
}

}  // namespace vshake
