#pragma once

#include <functional>
#include <string>

namespace vshake {

/// One line of `vshake check`.
struct Finding {
    enum class Verdict {
        ok,
        note,
        unproved,  ///< nothing failed, but the night may depend on what could not be tried
        failed,
    };

    Verdict verdict = Verdict::ok;
    std::string subject;  ///< such as "feed emsc"
    std::string text;     ///< what was found
    std::string cure;     ///< what to do about it; empty if all is well
};

using FindingListener = std::function<void(const Finding&)>;

/// Tells what the trial returns, or the cause that it throws. `cure` serves where that cause has none of its own.
void attempt_check(const FindingListener& tell, const std::string& subject, const std::string& cure,
                   const std::function<std::string()>& trial);

}  // namespace vshake
