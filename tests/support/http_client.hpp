#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/json.hpp"

namespace vshake::test {

struct Reply {
    int status = 0;                              ///< 0 if no whole reply came
    std::map<std::string, std::string> headers;  ///< names in lower case
    std::string body;

    Json json() const { return Json::parse(body); }
    std::string header(const std::string& name) const { return headers.contains(name) ? headers.at(name) : ""; }
};

/// Through libcurl, with no proxy and no decoding.
Reply http_request(const std::string& method, const std::string& url, std::string_view body = "",
                   const std::vector<std::string>& headers = {});

}  // namespace vshake::test
