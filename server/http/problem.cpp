#include "server/http/problem.hpp"

#include <spdlog/spdlog.h>

#include <system_error>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "server/events/operations.hpp"
#include "server/maps/product_shelf.hpp"
#include "server/store/database.hpp"

namespace vshake {
namespace {

Response storage_problem(const std::exception& error, const std::string& cause) {
    spdlog::error("storage: {}", shortened(error.what(), 500));
    Response response =
        problem(503, "The server's storage failed (" + cause + "), and nothing was changed. Try again later");
    response.headers.emplace_back("Retry-After", "5");
    return response;
}

}  // namespace

HttpError::HttpError(int status, const std::string& detail, const Headers& headers)
    : HttpError(problem(status, detail)) {
    response_.headers.insert(response_.headers.end(), headers.begin(), headers.end());
}

HttpError too_busy() {
    return {503, "The server is too busy; try again in a moment", {{"Retry-After", "1"}}};
}

Response problem(int status, const std::string& detail) {
    return problem(status, detail, Json::object());
}

Response problem(int status, const std::string& detail, const Json& members) {
    Json json{{"type", "about:blank"}, {"title", reason_phrase(status)}, {"status", status}, {"detail", detail}};
    json.update(members);
    Response response{status, {{"Content-Type", "application/problem+json"}, {"Cache-Control", "no-store"}}};
    response.set_body(std::make_shared<const std::string>(to_text(json) + '\n'));
    return response;
}

Response problem_for(const std::exception_ptr& exception) {
    try {
        std::rethrow_exception(exception);
    } catch (const HttpError& error) {
        return error.response();
    } catch (const InputError& error) {
        return problem(400, error.what(), {{"field", error.field()}});
    } catch (const UnknownEvent& error) {
        return problem(404, error.what());
    } catch (const Conflict& error) {
        return problem(409, error.what(), error.twin.empty() ? Json::object() : Json{{"twin", error.twin}});
    } catch (const ProductGone& error) {
        return problem(410, error.what());
    } catch (const Unreachable&) {
        return HttpError(503, "The database is out of reach. A write may or may not have been stored; send it again",
                         {{"Retry-After", "2"}})
            .response();
    } catch (const StorageError& error) {
        return storage_problem(error, error.what());
    } catch (const std::system_error& error) {
        return storage_problem(error, error.code().message());  // its full text holds a path on the server
    } catch (const std::exception& error) {
        spdlog::error("a request failed: {}", shortened(error.what(), 500));
        return problem(500, "The server failed to answer; its log has the cause");
    }
}

}  // namespace vshake
