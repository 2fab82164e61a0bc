#include "core/json.hpp"

#include <fmt/core.h>

#include <cmath>
#include <set>
#include <vector>

#include "core/input_error.hpp"
#include "core/text.hpp"

namespace vshake {
namespace {

/// A first pass that allocates next to nothing, so that an abusive document is refused before it is built.
class JsonLimits : public nlohmann::json_sax<Json> {
public:
    bool null() override { return count_value(); }
    bool boolean(bool /*value*/) override { return count_value(); }
    bool number_integer(number_integer_t /*value*/) override { return count_value(); }
    bool number_unsigned(number_unsigned_t /*value*/) override { return count_value(); }
    bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return count_value(); }
    bool string(string_t& /*value*/) override { return count_value(); }
    bool binary(binary_t& /*value*/) override { return count_value(); }
    bool start_object(std::size_t /*size*/) override { return open(); }
    bool start_array(std::size_t /*size*/) override { return open(); }
    bool end_object() override { return close(); }
    bool end_array() override { return close(); }

    bool key(string_t& name) override {
        last_key_ = name;
        if (!open_keys_.back().insert(name).second) {
            throw InputError(shortened(name), "appears twice in one JSON object; keep one");
        }
        if (open_keys_.back().size() > max_json_keys_per_object) {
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
    bool count_value() {
        if (++values_ > max_json_values) {
            throw InputError("JSON", fmt::format("more than {} values; send it in parts", max_json_values));
        }
        return true;
    }

    bool open() {
        open_keys_.emplace_back();
        if (open_keys_.size() > max_json_depth) {
            throw InputError("JSON", fmt::format("nested deeper than {} levels", max_json_depth));
        }
        return count_value();
    }

    bool close() {
        open_keys_.pop_back();
        return true;
    }

    std::vector<std::set<std::string>> open_keys_;
    std::string last_key_;
    std::size_t values_ = 0;
};

}  // namespace

Json parse_json(std::string_view text) {
    JsonLimits limits;
    Json::sax_parse(text, &limits);
    return Json::parse(text);
}

std::string to_text(const Json& json, int indent) {
    return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

double rounded(double value, int decimals) {
    const double scale = std::pow(10.0, std::abs(decimals));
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
