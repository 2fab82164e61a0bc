#pragma once

#include <string>
#include <vector>

#include "core/base/json_fwd.hpp"
#include "core/formats/inputs.hpp"

namespace vshake {

/// {"accepted", "refused_count", "refused", "warnings"}, for the reply to an upload. If nothing was accepted and
/// something was refused, throws an HttpError of status 422 with the same members.
Json account_of_upload(std::size_t accepted, const std::vector<Refusal>& refused,
                       const std::vector<std::string>& warnings);

}  // namespace vshake
