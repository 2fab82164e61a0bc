// Filling in the rows of the table in warning.cpp, and their JSON.

#include <fmt/args.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <locale>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/json.hpp"
#include "core/domain/warning.hpp"

namespace vshake {
namespace {

const MessageRow* find_row(std::string_view code) {
    const auto table = message_table();
    const auto found = std::ranges::find(table, code, &MessageRow::code);
    return found == table.end() ? nullptr : &*found;
}

class DecimalComma : public std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
};

/// Gives the values that turn the pattern into the text, if any do.
std::optional<std::vector<std::string>> values_in(std::string_view text, std::string_view pattern) {
    const auto opening = pattern.find('{');
    if (opening == std::string_view::npos) {
        return text == pattern ? std::optional(std::vector<std::string>()) : std::nullopt;
    }
    if (!text.starts_with(pattern.substr(0, opening))) {
        return std::nullopt;
    }
    for (auto end = opening; end <= text.size(); ++end) {
        if (auto rest = values_in(text.substr(end), pattern.substr(pattern.find('}') + 1))) {
            rest->emplace(rest->begin(), text.substr(opening, end - opening));
            return rest;
        }
    }
    return std::nullopt;
}

}  // namespace

std::string Message::in(Language language) const {
    const MessageRow* row = find_row(code);
    if (language == Language::english || row == nullptr) {
        return message;
    }
    if (row->romanian.find('{') == std::string_view::npos) {
        return std::string(row->romanian);
    }
    return message_ro.empty() ? message : message_ro;
}

Grade Message::grade() const {
    const MessageRow* row = find_row(code);
    return row == nullptr ? Grade::grave : row->grade;
}

Message fill_message(std::string_view code, fmt::format_args english, fmt::format_args romanian) {
    static const std::locale with_comma(std::locale::classic(), new DecimalComma);
    try {
        if (const MessageRow* row = find_row(code)) {
            const bool takes_values = row->romanian.find('{') != std::string_view::npos;
            return {std::string(code), fmt::vformat(row->english, english),
                    takes_values ? fmt::vformat(with_comma, row->romanian, romanian) : ""};
        }
    } catch (const fmt::format_error&) {
        // The code alone still tells the reader that something is amiss.
    }
    return {std::string(code), std::string(code)};
}

Message recognise(MessageKind kind, std::string_view english, std::string_view other_code) {
    for (const auto& row : message_table()) {
        if (const auto values = row.kind == kind ? values_in(english, row.english) : std::nullopt) {
            fmt::dynamic_format_arg_store<fmt::format_context> arguments;
            for (const auto& value : *values) {
                arguments.push_back(value);
            }
            return fill_message(row.code, arguments, arguments);
        }
    }
    return {std::string(other_code), std::string(english)};
}

Json to_json(const Message& message) {
    Json json{{"code", message.code}, {"message", message.message}};
    if (!message.message_ro.empty()) {
        json["message_ro"] = message.message_ro;
    }
    return json;
}

Json in_both_languages(const Message& message) {
    return {{"code", message.code}, {"message", message.message}, {"message_ro", message.in(Language::romanian)}};
}

Json to_json(const BilingualText& text) {
    return {{"message", text.english}, {"message_ro", text.romanian}};
}

BilingualText bilingual_text_from_json(const Json& json) {
    return {json.at("message_ro"), json.at("message")};
}

Json to_json(const std::vector<Message>& messages) {
    Json list = Json::array();
    for (const auto& one : messages) {
        list.push_back(to_json(one));
    }
    return list;
}

std::vector<Message> messages_from_json(const Json& list) {
    std::vector<Message> messages;
    for (const auto& one : list) {
        messages.push_back(
            {one.at("code").get<std::string>(), one.at("message").get<std::string>(), one.value("message_ro", "")});
    }
    return messages;
}

Json message_table_json() {
    constexpr std::array list_names{"warnings", "changes",  "rejections", "passed_over",
                                    "alarms",   "problems", "answers"};
    Json json;
    for (const auto& row : message_table()) {
        json[list_names.at(static_cast<std::size_t>(row.kind))][std::string(row.code)] = {
            {"grade", row.grade == Grade::grave ? "grave" : "routine"}, {"en", row.english}, {"ro", row.romanian}};
    }
    return json;
}

}  // namespace vshake
