#include <fmt/core.h>

#include <memory>

#include "core/base/files.hpp"
#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "server/base/outgoing_http.hpp"
#include "server/cli/commands.hpp"
#include "server/http/token_gate.hpp"

namespace vshake {
namespace {

struct ExerciseOptions {
    SettingsOptions settings;
    std::string earthquake;
    std::string url;
    std::optional<double> speed;
};

std::string operator_token(const Settings& settings) {
    if (std::string token = environment_token(); !token.empty()) {
        return token;
    }
    const auto file = first_token_path(settings.server.data_dir);
    if (!std::filesystem::exists(file)) {
        throw UsageError("an operator's token is needed: set VSHAKE_TOKEN");
    }
    return std::string(trimmed(read_file(file, 1000)));
}

ExitCode run_exercise(const ExerciseOptions& options) {
    const Settings settings = options.settings.load();
    std::string url =
        options.url.empty() ? "http://" + replaced(settings.server.listen, "0.0.0.0", "127.0.0.1") : options.url;
    url.erase(url.find_last_not_of('/') + 1);
    OutgoingRequest request{url + "/api/v1/exercises",
                            std::chrono::seconds(30),
                            to_text({{"earthquake", options.earthquake}, {"speed", options.speed.value_or(1)}}),
                            {"Content-Type: application/json", "Authorization: Bearer " + operator_token(settings)}};
    request.follows_redirects = false;
    OutgoingReply reply;
    try {
        reply = send_request(request);
    } catch (const std::runtime_error& error) {
        throw std::runtime_error(fmt::format("no server answers at {}: {}", url, error.what()));
    }
    const Json answer = Json::parse(reply.body, nullptr, false);
    if (!reply.is_success() || !answer.is_object()) {
        throw InputError(fmt::format("the server answered {}", reply.status),
                         answer.is_object() ? answer.value("detail", "") : shortened(reply.body));
    }
    fmt::print("Started {}. Its synthetic stations arrive over the next minutes; watch it at {}/\n",
               answer.value("id", ""), url);
    return ExitCode::success;
}

}  // namespace

Command exercise_command() {
    const auto options = std::make_shared<ExerciseOptions>();
    return {"exercise",
            "Play an earthquake on a running server, marked as an exercise, with synthetic stations",
            "vshake exercise 1977",
            {
                {"EARTHQUAKE", "", "1940, 1977, 1986, 1990a, 1990b, or the id of a stored event", &options->earthquake,
                 true},
                {"--speed", "FACTOR", "Times real time (default: 1)", &options->speed},
                {"--url", "URL",
                 "The server (default: server.listen). The token is VSHAKE_TOKEN, or the one in the data folder",
                 &options->url},
                options->settings.config_option(),
                options->settings.data_dir_option(),
            },
            [options] { return run_exercise(*options); }};
}

}  // namespace vshake
