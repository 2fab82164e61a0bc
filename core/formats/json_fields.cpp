#include "core/formats/json_fields.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"

namespace vshake {

std::string spelling_of(const Json& value) {
    if (value.is_string()) {
        return std::string(trimmed(value.get_ref<const std::string&>()));
    }
    return value.is_null() ? "" : to_text(value);
}

JsonFields::JsonFields(const Json& object, std::string path) : object_(object), path_(std::move(path)) {
    if (!object.is_object()) {
        throw InputError(path_.empty() ? "JSON" : path_, "must be an object, in { }");
    }
}

const Json* JsonFields::find(const std::string& key) {
    asked_.push_back(key);
    const auto found = object_.find(key);
    return found == object_.end() || found->is_null() ? nullptr : &*found;
}

std::optional<double> JsonFields::optional_number(const std::string& key) {
    const Json* value = find(key);
    if (value == nullptr) {
        return std::nullopt;
    }
    if (value->is_number()) {
        return value->get<double>();
    }
    if (const auto number = value->is_string() ? parse_number(value->get<std::string>()) : std::nullopt) {
        return number;
    }
    throw InputError(name_of(key), fmt::format("is {}; it must be a number", shortened(to_text(*value))));
}

std::optional<std::string> JsonFields::optional_text(const std::string& key) {
    const Json* value = find(key);
    if (value == nullptr) {
        return std::nullopt;
    }
    if (value->is_number_integer()) {
        return to_text(*value);
    }
    if (!value->is_string()) {
        throw InputError(name_of(key), fmt::format("is {}; it must be text in quotes", shortened(to_text(*value))));
    }
    return std::string(trimmed(value->get_ref<const std::string&>()));
}

double JsonFields::number(const std::string& key) {
    if (const auto value = optional_number(key)) {
        return *value;
    }
    throw_missing(key);
}

std::string JsonFields::text(const std::string& key) {
    if (auto value = optional_text(key)) {
        return *value;
    }
    throw_missing(key);
}

std::optional<bool> JsonFields::optional_flag(const std::string& key) {
    const Json* value = find(key);
    if (value != nullptr && !value->is_boolean()) {
        throw InputError(name_of(key), "must be true or false");
    }
    return value == nullptr ? std::nullopt : std::optional(value->get<bool>());
}

std::string JsonFields::spelling(const std::string& key) {
    const Json* value = find(key);
    return value == nullptr ? "" : spelling_of(*value);
}

const Json& JsonFields::list(const std::string& key) {
    static const Json empty = Json::array();
    const Json* value = find(key);
    if (value != nullptr && !value->is_array()) {
        throw InputError(name_of(key), "must be a list, in [ ]");
    }
    return value == nullptr ? empty : *value;
}

void JsonFields::refuse_unread() const {
    if (const auto unknown = unread(); !unknown.empty()) {
        throw InputError(unknown.front(), "is not a field here");
    }
}

std::vector<std::string> JsonFields::unread() const {
    std::vector<std::string> names;
    for (const auto& item : object_.items()) {
        if (std::ranges::count(asked_, item.key()) == 0) {
            names.push_back(name_of(shortened(item.key())));
        }
    }
    return names;
}

std::string JsonFields::name_of(const std::string& key) const {
    return path_.empty() ? key : path_ + '.' + key;
}

void JsonFields::throw_missing(const std::string& key) const {
    for (const auto& item : object_.items()) {
        const auto other = lower_case(trimmed(item.key()));
        if (std::ranges::count(asked_, item.key()) == 0 && other.size() >= 3 &&
            (other.starts_with(key) || key.starts_with(other)) && !other.starts_with(key + '_')) {
            throw InputError(name_of(key), fmt::format("is missing; rename {} to \"{}\"", in_quotes(item.key()), key));
        }
    }
    throw InputError(name_of(key), "is missing; add it");
}

}  // namespace vshake
