#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <iostream>
#include <memory>

#include "config/starter_settings.hpp"
#include "core/base/files.hpp"
#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "server/cli/commands.hpp"

namespace vshake {
namespace {

constexpr std::string_view service_data_dir = "/var/lib/vshake";
constexpr std::string_view service_settings_file = "/etc/vshake/vshake.toml";

struct InitOptions {
    StarterAnswers answers;
    std::string out = "vshake.toml";
};

std::string ask(std::string_view question) {
    fmt::print("{}\n> ", question);
    std::fflush(stdout);
    std::string answer;
    if (!std::getline(std::cin, answer)) {
        throw UsageError("the questions were not all answered, and nothing was written; see `vshake init --help`");
    }
    return std::string(trimmed(answer));
}

void ask_for_source(StarterAnswers& answers) {
    std::string question = "Where do your earthquakes come from? Type one of these words.";
    for (const Setup& setup : setups) {
        question += fmt::format("\n  {:<10}{}", setup.name, setup.summary);
    }
    answers.setup = ask(question);
    const Setup& setup = setup_named(answers.setup);
    while (setup.watches_folder && answers.folder.empty()) {
        answers.folder = ask("Which folder is that?");
    }
    if (setup.name == "seiscomp") {
        answers.fdsnws_url =
            ask("What is the address of its fdsnws, such as http://seiscomp.example.org:8080? Press Enter for none.");
    }
}

void ask_for_public_url(StarterAnswers& answers) {
    answers.public_url =
        ask("Where will people reach this server, such as https://maps.example.org? Press Enter to say later.");
}

void ask_for_sms(StarterAnswers& answers) {
    const std::string numbers = ask("Which phone numbers get an SMS, with commas between them? Press Enter for none.");
    for (const auto number : split(numbers, ',')) {
        if (!trimmed(number).empty()) {
            answers.sms_numbers.push_back(replaced(std::string(number), " ", ""));
        }
    }
    while (!answers.sms_numbers.empty() && answers.sms_gateway_url.empty()) {
        answers.sms_gateway_url = ask(fmt::format(
            "What is your SMS gateway's address, with {{to}} and {{text}} in it? Kannel's is like this:\n  {}",
            example_gateway_url));
    }
}

/// Asks each group of questions until its answers are good, so that one mistake does not lose the others.
void interview(StarterAnswers& answers) {
    if (answers != StarterAnswers{.data_dir = answers.data_dir}) {
        throw UsageError(
            "name a set-up too, as in `vshake init seiscomp --folder DIR`; or give no option, and be asked");
    }
    for (const auto ask_group : {ask_for_source, ask_for_public_url, ask_for_sms}) {
        const StarterAnswers before = answers;
        for (bool is_good = false; !is_good;) {
            try {
                answers = before;
                ask_group(answers);
                starter_settings(answers);
                is_good = true;
            } catch (const InputError& error) {
                fmt::print("Please try again: {}\n", error.what());
            }
        }
    }
}

std::string shell_word(const std::string& text) {
    const bool is_plain = std::ranges::all_of(
        text, [](unsigned char c) { return std::isalnum(c) != 0 || c == '/' || c == '.' || c == '_' || c == '-'; });
    return is_plain ? text : "'" + replaced(text, "'", R"('\'')") + "'";
}

void print_next_steps(const InitOptions& options) {
    const bool is_service = options.answers.data_dir == service_data_dir;
    const std::string file = shell_word(options.out);
    const auto command = [&](std::string_view words) {
        return is_service ? fmt::format("sudo -u vshake vshake {} --config {}", words, service_settings_file)
                          : fmt::format("vshake {} --config {}", words, file);
    };
    const bool has_sms = !options.answers.sms_numbers.empty();
    fmt::print("Wrote {}. Nothing has been contacted.{}\n", options.out,
               has_sms ? "" : " It names no subscriber, so nobody will be told of an earthquake until you add one.");
    int step = 0;
    const auto print_step = [&](std::string_view purpose, const std::string& line) {
        fmt::print("\n{}. {}\n     {}\n", ++step, purpose, line);
    };
    if (is_service) {
        print_step("Read it, and make it the service's settings. The old file is kept, with ~ after its name.",
                   fmt::format("sudo install --backup -m 640 -g vshake {} {}", file, service_settings_file));
    }
    print_step(has_sms ? "Try each source, and send a test SMS." : "Try each source.",
               command(has_sms ? "check --send-test" : "check"));
    print_step("Start the server with it.", is_service ? "sudo systemctl restart vshake" : command("serve"));
    print_step("Play an exercise, and watch it at http://" + ServerSettings().listen + "/", command("exercise 1977"));
}

ExitCode run_init(InitOptions options) {
    if (std::filesystem::exists(std::filesystem::symlink_status(options.out))) {
        throw UsageError(options.out + " exists, and is left as it is; name another file with --out");
    }
    if (options.answers.data_dir.empty()) {
        options.answers.data_dir =
            std::filesystem::exists(service_data_dir) ? std::string(service_data_dir) : ServerSettings().data_dir;
    }
    try {
        if (options.answers.setup.empty()) {
            interview(options.answers);
        }
        // Only its owner may read it, since a gateway's address holds a password.
        write_new_file(options.out, starter_settings(options.answers), 0600);
    } catch (const InputError& error) {
        throw UsageError(error.what());
    }
    print_next_steps(options);
    return ExitCode::success;
}

}  // namespace

Command init_command() {
    const auto options = std::make_shared<InitOptions>();
    StarterAnswers& answers = options->answers;
    std::vector<std::string> choices;
    choices.reserve(setups.size());
    for (const Setup& setup : setups) {
        choices.push_back(fmt::format("{} ({})", setup.name, setup.summary));
    }
    return {
        "init",
        "Write a short settings file to start from. It contacts nothing, and overwrites nothing",
        "vshake init seiscomp --folder /srv/shakemap-input",
        {{"SETUP", "", "Where earthquakes come from: " + joined(choices, "; ") + ". With none, it asks",
          &answers.setup},
         {"--folder", "DIR", "The folder to watch, for seiscomp and shakemap", &answers.folder},
         {"--fdsnws", "URL", "SeisComP's fdsnws, such as http://seiscomp.example.org:8080", &answers.fdsnws_url},
         {"--public-url", "URL", "Where people reach this server; messages link to it", &answers.public_url},
         {"--sms-gateway", "URL", "The SMS gateway's address, with {to} and {text} in it", &answers.sms_gateway_url},
         {"--sms-to", "NUMBER", "Who gets an SMS, such as +40700000000; may be repeated", &answers.sms_numbers},
         {"--data-dir", "DIR",
          fmt::format("The database and the maps (default: {} if it exists, or else vshake-data)", service_data_dir),
          &answers.data_dir},
         {"--out", "FILE", "The file to write (default: vshake.toml)", &options->out}},
        [options] { return run_init(*options); }};
}

}  // namespace vshake
