#include "server/http/target.hpp"

#include <uriparser/Uri.h>

#include <algorithm>
#include <cmath>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"

namespace vshake {
namespace {

std::string unescaped(std::string_view text, bool plus_is_space) {
    std::string plain(text);
    const char* end = uriUnescapeInPlaceExA(plain.data(), plus_is_space ? URI_TRUE : URI_FALSE, URI_BR_DONT_TOUCH);
    plain.resize(end - plain.data());
    return plain;
}

}  // namespace

Target parse_target(std::string_view text) {
    // RFC 9112, 3.2.2: a server must also take the absolute form, which proxies send.
    if (text.starts_with("http://") || text.starts_with("https://")) {
        const auto path = text.find('/', text.find("//") + 2);
        text = path == std::string_view::npos ? "/" : text.substr(path);
    }
    if (!text.starts_with('/')) {
        throw InputError("URL", "must start with /");
    }
    const auto question_mark = std::min(text.find('?'), text.size());
    Target target;
    for (const auto segment : split(text.substr(1, question_mark - 1), '/')) {
        target.segments.push_back(unescaped(segment, false));
    }
    if (question_mark == text.size()) {
        return target;
    }
    for (const auto pair : split(text.substr(question_mark + 1), '&')) {
        const auto equals = std::min(pair.find('='), pair.size());
        const std::string name = unescaped(pair.substr(0, equals), true);
        if (!name.empty() &&
            !target.query.emplace(name, unescaped(pair.substr(std::min(equals + 1, pair.size())), true)).second) {
            throw InputError(shortened(name), "is given twice; keep one");
        }
    }
    return target;
}

void allow_only(const Request& request, const std::vector<std::string_view>& names) {
    for (const auto& parameter : request.query) {
        if (std::ranges::count(names, parameter.first) == 0) {
            throw InputError(shortened(parameter.first),
                             "is not a parameter here; known: " + joined({names.begin(), names.end()}, ", "));
        }
    }
}

std::optional<std::string> query_text(const Request& request, std::string_view name) {
    const auto found = request.query.find(name);
    return found == request.query.end() ? std::nullopt : std::optional(found->second);
}

std::optional<double> query_number(const Request& request, std::string_view name, double min, double max) {
    const auto text = query_text(request, name);
    if (!text) {
        return std::nullopt;
    }
    if (const auto number = parse_number(*text)) {
        return require_within(name, *number, min, max);
    }
    throw InputError(std::string(name), "is " + in_quotes(*text) + "; it must be a number");
}

std::optional<int> query_integer(const Request& request, std::string_view name, int min, int max) {
    const auto number = query_number(request, name, min, max);
    if (number && *number != std::floor(*number)) {
        throw InputError(std::string(name), "must be a whole number");
    }
    return number ? std::optional(static_cast<int>(*number)) : std::nullopt;
}

std::optional<UtcTime> parse_limit(std::string_view name, const std::optional<std::string>& text) {
    if (!text) {
        return std::nullopt;
    }
    return parse_time(name, text->size() == 10 ? *text + (name == "end" ? "T23:59:59.999Z" : "T00:00:00Z") : *text);
}

std::optional<UtcTime> query_time(const Request& request, std::string_view name) {
    // A form sends a field that was left blank, as in ?start=2026-01-01&end=
    const auto text = query_text(request, name);
    return text && text->empty() ? std::nullopt : parse_limit(name, text);
}

bool query_flag(const Request& request, std::string_view name) {
    const auto text = lower_case(query_text(request, name).value_or("false"));
    if (text != "true" && text != "1" && text != "false" && text != "0") {
        throw InputError(std::string(name), "is " + in_quotes(text) + "; it must be true or false");
    }
    return text == "true" || text == "1";
}

std::string origin_of(const Request& request) {
    const std::string host = lower_case(request.header("host"));
    if (host.empty() || host.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789.-_:[]") != std::string::npos) {
        throw InputError("Host", "is missing, or is no host's name");
    }
    return (request.header("x-forwarded-proto") == "https" ? "https://" : "http://") + host;
}

}  // namespace vshake
