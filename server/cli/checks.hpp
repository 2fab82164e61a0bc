#pragma once

#include <functional>
#include <string>

#include "config/settings.hpp"

namespace vshake {

struct Finding {
    enum class Verdict { ok, note, failed };

    Verdict verdict = Verdict::ok;
    std::string subject;  ///< such as "feed emsc"
    std::string text;     ///< what was found
    std::string cure;     ///< what to do about it; empty if all is well
};

/// Tries everything that the night would need, and hands each finding to `tell` as soon as it is known. It changes no
/// stored data, and sends subscribers nothing unless `sends_test_messages`.
void run_checks(const Settings& settings, bool sends_test_messages, const std::function<void(const Finding&)>& tell);

}  // namespace vshake
