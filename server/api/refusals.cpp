#include "server/api/refusals.hpp"

#include "core/base/json.hpp"
#include "server/http/problem.hpp"

namespace vshake {

Json account_of_upload(std::size_t accepted, const std::vector<Refusal>& refused,
                       const std::vector<std::string>& warnings) {
    constexpr std::size_t max_listed = 1000;
    Json list = Json::array();
    for (std::size_t i = 0; i < std::min(refused.size(), max_listed); ++i) {
        const Refusal& refusal = refused[i];
        list.push_back({{"row", refusal.row},
                        {"name", refusal.name},
                        {"field", refusal.field},
                        {"reason", refusal.field + ": " + refusal.reason}});
    }
    Json account{{"accepted", accepted},
                 {"refused_count", refused.size()},
                 {"refused", std::move(list)},
                 {"warnings", warnings}};
    if (accepted == 0 && !refused.empty()) {
        throw HttpError(
            problem(422, "Nothing could be used. The first refusal is " + describe(refused.front()), account));
    }
    return account;
}

}  // namespace vshake
