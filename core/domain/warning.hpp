#pragma once

// Everything that vshake says about a map, by code, in English and in Romanian.

#include <fmt/core.h>
#include <fmt/format.h>

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/json_fwd.hpp"
#include "core/base/language.hpp"

namespace vshake {

enum class MessageKind {
    warning,      ///< a reason to trust a map less
    change,       ///< how a version's inputs differ from those of the version before
    rejection,    ///< why an observation was left out
    passed_over,  ///< why something that a feed or the watched folder offered was not used
    alarm,        ///< something that needs a person now
    problem,      ///< why an event has no map
    answer,       ///< whether to act, and where the earthquake was
};

/// A grave message can change what a reader should do, and is shown first.
enum class Grade { routine, grave };

/// A row of the table in warning.cpp. The texts are fmt patterns; write `L` in a Romanian number for a decimal comma.
struct MessageRow {
    MessageKind kind;
    std::string_view code;  ///< never changes, since programs go by it
    Grade grade;
    std::string_view english;
    std::string_view romanian;
};

std::span<const MessageRow> message_table();

/// A row of the table, with its values filled in.
struct Message {
    std::string code;
    std::string message;     ///< in English
    std::string message_ro;  ///< empty if the row's Romanian text takes no values, and so stands as it is

    /// A code that this release does not know keeps its English.
    std::string in(Language language) const;
    /// An unknown code counts as grave, so that it is never hidden.
    Grade grade() const;

    bool operator==(const Message&) const = default;
};

using Warning = Message;

/// True for the warnings that say that a map has no station, and no report other than findings and the public's
/// answers.
inline bool means_no_observations(const Warning& warning) {
    return warning.code == "no_observations" || warning.code == "only_public_reports" ||
           warning.code == "only_findings";
}

/// Never throws for a wrong code or wrong values, since that would cost the map; the text is then the code.
Message fill_message(std::string_view code, fmt::format_args english, fmt::format_args romanian);

/// Makes the message of that code. A value that has both languages, such as a Phrase or another Message, goes into each
/// text in its own.
template <typename... Values>
Message message(std::string_view code, const Values&... values) {
    [[maybe_unused]] const auto in = []<typename Value>(const Value& value, Language language) {
        if constexpr (requires { value.in(language); }) {
            return value.in(language);
        } else {
            return value;
        }
    };
    return fill_message(code, fmt::make_format_args(in(values, Language::english)...),
                        fmt::make_format_args(in(values, Language::romanian)...));
}

/// Finds the row of a message of which only the English text was stored. With no such row, it takes `other_code`.
Message recognise(MessageKind kind, std::string_view english, std::string_view other_code);

/// {"code", "message"}, with "message_ro" where there is one.
Json to_json(const Message& message);
/// Always with "message_ro", for a reader that does not have the table.
Json in_both_languages(const Message& message);
/// {"message", "message_ro"}
Json to_json(const BilingualText& text);
BilingualText bilingual_text_from_json(const Json& json);
Json to_json(const std::vector<Message>& messages);
std::vector<Message> messages_from_json(const Json& list);

/// The table as the API serves it: an object for each kind, with its rows by code.
Json message_table_json();

}  // namespace vshake
