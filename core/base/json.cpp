#include "core/base/json.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <deque>
#include <set>
#include <vector>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"

namespace vshake {
namespace {

/// Checks the limits while it builds. The library's own builder searches an ordered object for each new key, and
/// copies all that the object holds each time that it grows.
class JsonBuilder : public nlohmann::json_sax<Json> {
public:
    Json take_result() { return std::move(open_.front().values.at(0)); }

    bool null() override { return add(nullptr); }
    bool boolean(bool value) override { return add(value); }
    bool number_integer(number_integer_t value) override { return add(value); }
    bool number_unsigned(number_unsigned_t value) override { return add(value); }
    bool number_float(number_float_t value, const string_t& /*text*/) override { return add(value); }
    bool string(string_t& value) override { return add(value); }
    bool binary(binary_t& /*value*/) override { return false; }
    bool start_object(std::size_t /*size*/) override { return open(); }
    bool start_array(std::size_t /*size*/) override { return open(); }

    bool end_object() override {
        Container& container = open_.back();
        Json::object_t members;
        members.reserve(container.keys.size());
        for (std::size_t i = 0; i < container.keys.size(); ++i) {
            members.emplace_back(*container.keys[i], std::move(container.values[i]));
        }
        return close(std::move(members));
    }

    bool end_array() override { return close(std::move(open_.back().values)); }

    bool key(string_t& name) override {
        last_key_ = name;
        Container& container = open_.back();
        const auto [held, is_new] = container.known_keys.insert(name);
        if (!is_new) {
            throw InputError(shortened(name), "appears twice in one JSON object; keep one");
        }
        container.keys.push_back(&*held);
        if (container.keys.size() > max_json_keys_per_object) {
            throw InputError("JSON", fmt::format("an object has more than {} keys", max_json_keys_per_object));
        }
        return true;
    }

    bool parse_error(std::size_t /*position*/, const std::string& /*token*/, const Json::exception& error) override {
        std::string_view cause = error.what();
        cause.remove_prefix(cause.find("] ") + 2);
        const auto place = last_key_.empty() ? std::string() : fmt::format(" at or after {}", in_quotes(last_key_));
        throw InputError("JSON", fmt::format("malformed{}: {}", place, shortened(cause, 200)));
    }

private:
    struct Container {
        std::set<std::string> known_keys;
        std::vector<const std::string*> keys;  ///< into known_keys, in the order written
        Json::array_t values;
    };

    bool add(Json value) {
        if (++values_ > max_json_values) {
            throw InputError("JSON", fmt::format("more than {} values; send it in parts", max_json_values));
        }
        open_.back().values.push_back(std::move(value));
        return true;
    }

    bool open() {
        if (open_.size() > max_json_depth) {
            throw InputError("JSON", fmt::format("nested deeper than {} levels", max_json_depth));
        }
        open_.emplace_back();
        return true;
    }

    bool close(Json value) {
        open_.pop_back();
        return add(std::move(value));
    }

    std::deque<Container> open_ = std::deque<Container>(1);  ///< the first holds the document itself
    std::string last_key_;
    std::size_t values_ = 0;
};

}  // namespace

Json parse_json(std::string_view text) {
    // The library would take it for the end, and pass over the rest.
    if (text.find('\0') != std::string_view::npos) {
        throw InputError("JSON", "malformed: it holds a zero byte; save it as UTF-8");
    }
    JsonBuilder builder;
    Json::sax_parse(text, &builder);
    return builder.take_result();
}

std::string to_text(const Json& json, int indent) {
    return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

double rounded(double value, int decimals) {
    // A map of many reports rounds a million numbers, and std::pow would take most of that time.
    static constexpr std::array usual_scales{1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6};
    const int digits = std::abs(decimals);
    const double scale = digits < std::ssize(usual_scales) ? usual_scales.at(digits) : std::pow(10.0, digits);
    // Adding zero turns -0 into 0.
    return (decimals < 0 ? std::round(value / scale) * scale : std::round(value * scale) / scale) + 0.0;
}

double rounded_to_digits(double value, int significant_digits) {
    if (value == 0 || !std::isfinite(value)) {
        return value;
    }
    return rounded(value, significant_digits - 1 - static_cast<int>(std::floor(std::log10(std::abs(value)))));
}

}  // namespace vshake
