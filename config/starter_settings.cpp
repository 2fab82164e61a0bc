#include "config/starter_settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <span>

#include "config/settings.hpp"
#include "core/base/embedded_file.hpp"
#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"

namespace vshake {

std::span<const EmbeddedFile> public_services_file();

namespace {

/// JSON's texts and lists are also TOML's.
std::string toml_value(const Json& value) {
    return to_text(value);
}

/// The service has another working folder than whoever writes its settings.
std::string toml_path(const std::string& path) {
    return toml_value(std::filesystem::absolute(path).lexically_normal().string());
}

std::string commented_unless(bool is_set, const std::string& lines) {
    return (is_set ? lines : "# " + replaced(lines, "\n", "\n# ")) + '\n';
}

std::string server_lines(const StarterAnswers& answers) {
    const bool has_url = !answers.public_url.empty();
    return fmt::format(
        "[server]\n"
        "data_dir = {}  # the database and the maps\n"
        "# Where people reach this server. Messages link to it.\n{}",
        toml_path(answers.data_dir),
        commented_unless(has_url,
                         "public_url = " + toml_value(has_url ? answers.public_url : "https://maps.example.org")));
}

std::string fdsnws_lines(const StarterAnswers& answers) {
    const bool has_url = !answers.fdsnws_url.empty();
    std::string url = has_url ? answers.fdsnws_url : "http://seiscomp.example.org:8080";
    url.erase(url.find_last_not_of('/') + 1);
    if (url.find("/query") == std::string::npos) {
        url = url.substr(0, url.find("/fdsnws", url.find("//") + 2)) + "/fdsnws/event/1/query";
    }
    return "\n# SeisComP's fdsnws gives a first map before the peaks come, and tells of deleted events.\n" +
           commented_unless(has_url,
                            fmt::format("[[feed]]\n"
                                        "name = \"seiscomp\"\n"
                                        "url = {}\n"
                                        "interval_s = 5\n"
                                        "[intake]\n"
                                        "priority = [\"seiscomp\"]  # the folder's origins lack the magnitude's type",
                                        toml_value(url)));
}

std::string source_lines(const Setup& setup, const StarterAnswers& answers) {
    if (setup.watches_folder == answers.folder.empty()) {
        throw InputError("--folder", fmt::format("is {} the set-up {}",
                                                 setup.watches_folder ? "needed for" : "not used by", setup.name));
    }
    const bool is_seiscomp = setup.name == "seiscomp";
    if (!is_seiscomp && !answers.fdsnws_url.empty()) {
        throw InputError("--fdsnws", "is used only by the set-up seiscomp");
    }
    if (!setup.watches_folder) {
        return std::string(public_services_file().front().content);
    }
    return fmt::format(
        "# {}\n# The service must be able to read it as the user vshake, and cannot see /home.\n"
        "[watch]\nfolder = {}\n{}",
        is_seiscomp ? "The folder that wfparam.output.shakeMap.path names in scwfparam.cfg."
                    : "ShakeMap's data folder, which has a folder for each event. vshake never writes there.",
        toml_path(answers.folder), is_seiscomp ? fdsnws_lines(answers) : "");
}

std::string subscriber_lines(const StarterAnswers& answers) {
    const bool has_sms = !answers.sms_numbers.empty();
    if (has_sms == answers.sms_gateway_url.empty()) {
        throw InputError("--sms-to", "and --sms-gateway go together; give both or neither");
    }
    return "# Who is told by SMS. Repeat the table for other people, or add an [[email]] or a [[webhook]].\n" +
           commented_unless(
               has_sms,
               fmt::format("[[sms]]\n"
                           "name = \"duty\"\n"
                           "url = {}  # vshake fills in {{to}} and {{text}}\n"
                           "to = {}\n"
                           "counties = []        # such as [\"BZ\", \"VN\"]; with none, the whole map\n"
                           "min_intensity = 4.5  # a message is sent from this intensity there; 4.5 is V\n"
                           "language = \"ro\"      # or \"en\"\n"
                           "exercises = true     # exercises are sent too, and marked as such",
                           toml_value(has_sms ? answers.sms_gateway_url : example_gateway_url),
                           toml_value(has_sms ? answers.sms_numbers : std::vector<std::string>{"+40700000000"})));
}

}  // namespace

const Setup& setup_named(std::string_view name) {
    std::vector<std::string> names;
    for (const Setup& setup : setups) {
        if (setup.name == lower_case(name)) {
            return setup;
        }
        names.emplace_back(setup.name);
    }
    throw InputError("the set-up", fmt::format("is {}; it must be one of {}", in_quotes(name), joined(names, ", ")));
}

std::string starter_settings(const StarterAnswers& answers) {
    std::string text = fmt::format(
        "# Settings of vshake. `vshake settings` prints all that there are.\n"
        "# After a change, run `vshake check` and restart the server.\n\n{}\n{}\n{}",
        server_lines(answers), source_lines(setup_named(answers.setup), answers), subscriber_lines(answers));
    parse_settings(text);
    return text;
}

}  // namespace vshake
