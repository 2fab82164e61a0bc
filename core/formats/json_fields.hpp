#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/json_fwd.hpp"

namespace vshake {

/// A value as text: a string without its quotes and trimmed, null as nothing.
std::string spelling_of(const Json& value);

/// Typed access to a user's JSON object. Each failure is an InputError that names the field. Null counts as absent.
class JsonFields {
public:
    /// `path` is the object's own name, such as "rupture"; it is empty for the whole document.
    explicit JsonFields(const Json& object, std::string path = "");

    const Json* find(const std::string& key);
    double number(const std::string& key);
    std::string text(const std::string& key);
    std::optional<double> optional_number(const std::string& key);
    std::optional<std::string> optional_text(const std::string& key);
    std::optional<bool> optional_flag(const std::string& key);
    /// Any value as text; empty if absent.
    std::string spelling(const std::string& key);
    /// Empty if absent.
    const Json& list(const std::string& key);

    /// The keys that nothing has asked for, with the path in front.
    std::vector<std::string> unread() const;
    /// Throws an InputError that names the first of them.
    void refuse_unread() const;

private:
    std::string name_of(const std::string& key) const;
    [[noreturn]] void throw_missing(const std::string& key) const;

    const Json& object_;
    std::string path_;
    std::vector<std::string> asked_;
};

}  // namespace vshake
