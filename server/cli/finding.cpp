#include "server/cli/finding.hpp"

#include "core/base/text.hpp"
#include "server/base/outgoing_http.hpp"

namespace vshake {

void attempt_check(const FindingListener& tell, const std::string& subject, const std::string& cure,
                   const std::function<std::string()>& trial) {
    Finding finding{Finding::Verdict::ok, subject};
    try {
        finding.text = trial();
    } catch (const std::exception& error) {
        const auto* failure = dynamic_cast<const RequestFailure*>(&error);
        const bool has_own_cure = failure != nullptr && !failure->cure.empty();
        finding = {Finding::Verdict::failed, subject, shortened(error.what(), 400),
                   has_own_cure ? std::string(failure->cure) : cure};
    }
    tell(finding);
}

}  // namespace vshake
