#include <set>

#include "core/base/files.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "server/api/routes.hpp"
#include "tests/support/checks.hpp"

namespace vshake {
namespace {

const Json& openapi_document() {
    static const Json document = Json::parse(read_file(test::source_path("server/api/openapi.json")));
    return document;
}

const Json& resolved(const Json& node) {
    return node.contains("$ref") ? openapi_document().at(Json::json_pointer(node["$ref"].get<std::string>().substr(1)))
                                 : node;
}

}  // namespace

TEST_CASE("the OpenAPI document and the route table have the same routes, placeholders and need for a token") {
    std::set<std::string> documented;
    for (const auto& path : openapi_document().at("paths").items()) {
        for (const auto& operation : path.value().items()) {
            documented.insert(operation.key() + ' ' + path.key());
        }
    }
    for (const auto& route : routes()) {
        const std::string name = lower_case(route.method) + ' ' + std::string(route.pattern);
        CAPTURE(name);
        REQUIRE(documented.erase(name) == 1);
        const Json& operation = openapi_document()["paths"][std::string(route.pattern)][lower_case(route.method)];
        CHECK(operation.contains("security") == (route.access > Access::reader));
        std::string unexplained(route.pattern);
        for (const auto& parameter : operation.value("parameters", Json::array())) {
            unexplained = replaced(unexplained, '{' + resolved(parameter).at("name").get<std::string>() + '}', "");
        }
        CHECK(unexplained.find('{') == std::string::npos);
    }
    CHECK(joined({documented.begin(), documented.end()}, ", ").empty());
}

TEST_CASE("every reference in the OpenAPI document leads somewhere") {
    const Json leaves = openapi_document().flatten();
    for (const auto& leaf : leaves.items()) {
        if (leaf.key().ends_with("/$ref")) {
            CHECK_MESSAGE(openapi_document().contains(Json::json_pointer(leaf.value().get<std::string>().substr(1))),
                          leaf.key());
        }
    }
}

}  // namespace vshake
