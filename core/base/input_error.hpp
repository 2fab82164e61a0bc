#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace vshake {

/// Something a user supplied is wrong. Names the field, and the cause with its cure.
class InputError : public std::runtime_error {
public:
    InputError(std::string field, std::string cause);

    const std::string& field() const { return field_; }
    const std::string& cause() const { return cause_; }

    /// Makes the same error, with the file or row that holds the field in front.
    InputError within(std::string_view place) const;

private:
    std::string field_;
    std::string cause_;
};

/// Returns the value if min <= value <= max. NaN never passes.
double require_within(std::string_view field, double value, double min, double max);

/// Returns the value if 0 < value <= max. NaN never passes.
double require_positive(std::string_view field, double value, double max);

/// Refuses text that is too long or holds control characters.
void require_plain_text(std::string_view field, std::string_view text, std::size_t max_bytes);

}  // namespace vshake
