#include "config/settings.hpp"
#include "core/base/embedded_file.hpp"
#include "core/base/text.hpp"
#include "server/api/handlers.hpp"
#include "server/http/content.hpp"
#include "server/http/problem.hpp"

namespace vshake {

std::span<const EmbeddedFile> dashboard_files();

namespace {

/// Only this server's own files and API: nothing inline, and no form that leaves the page.
constexpr std::string_view dashboard_policy =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors ";

Response dashboard_response(const Request& request, std::string_view file_name,
                            const std::vector<std::string>& embed_in) {
    static const auto contents = [] {
        std::map<std::string_view, Content> by_name;
        for (const auto& file : dashboard_files()) {
            by_name.try_emplace(file.name, file.name, std::string(file.content));
        }
        return by_name;
    }();
    const auto found = contents.find(file_name);
    if (found == contents.end()) {
        throw HttpError(404, "The dashboard has no such file");
    }
    // Checked at each load, so that an upgrade never meets an old script.
    Response response = content_response(request, found->second, "no-cache");
    response.headers.emplace_back("Content-Security-Policy", std::string(dashboard_policy) +
                                                                 (embed_in.empty() ? "'none'" : joined(embed_in, " ")));
    response.headers.emplace_back("Referrer-Policy", "no-referrer");
    return response;
}

}  // namespace

void get_dashboard(const Request& request, const Respond& respond, const Settings& settings) {
    respond->send(dashboard_response(request, "index.html", settings.server.embed_in));
}

void get_felt_page(const Request& request, const Respond& respond, const Settings& settings) {
    if (!settings.felt.enabled) {
        throw HttpError(404, "This server does not collect felt reports");
    }
    respond->send(dashboard_response(request, "felt.html", settings.server.embed_in));
}

void get_dashboard_asset(const Request& request, const Respond& respond) {
    respond->send(dashboard_response(request, request.path.at("file"), {}));
}

}  // namespace vshake
