#include "core/base/input_error.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.hpp"
#include "core/base/utf8.hpp"

namespace vshake {

InputError::InputError(std::string field, std::string cause)
    : std::runtime_error(field + ": " + cause), field_(std::move(field)), cause_(std::move(cause)) {}

InputError InputError::within(std::string_view place) const {
    return {fmt::format("{}: {}", place, field_), cause_};
}

double require_within(std::string_view field, double value, double min, double max) {
    if (!(value >= min && value <= max)) {
        throw InputError(std::string(field), fmt::format("is {}; it must be between {} and {}", value, min, max));
    }
    return value;
}

double require_positive(std::string_view field, double value, double max) {
    if (!(value > 0 && value <= max)) {
        throw InputError(std::string(field), fmt::format("is {}; it must be above 0 and at most {}", value, max));
    }
    return value;
}

void require_plain_text(std::string_view field, std::string_view text, std::size_t max_bytes) {
    if (text.size() > max_bytes) {
        throw InputError(std::string(field), fmt::format("is longer than {} bytes; shorten it", max_bytes));
    }
    if (std::ranges::any_of(text, is_control)) {
        throw InputError(std::string(field), "holds a control character or a line break; remove it");
    }
    if (!is_utf8(text)) {
        throw InputError(std::string(field), "holds bytes that are not UTF-8 text");
    }
}

}  // namespace vshake
