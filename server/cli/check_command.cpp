#include <fmt/format.h>

#include <array>
#include <memory>
#include <vector>

#include "core/base/text.hpp"
#include "server/cli/checks.hpp"
#include "server/cli/commands.hpp"

namespace vshake {
namespace {

struct CheckOptions {
    SettingsOptions settings;
    bool send_test = false;
};

ExitCode run_check(const CheckOptions& options) {
    const Settings settings = options.settings.load();
    int failures = 0;
    std::vector<std::string> unproved;
    const auto print = [&](const Finding& finding) {
        constexpr std::array verdicts{"ok", "note", "note", "FAILED"};
        if (finding.verdict == Finding::Verdict::unproved) {
            unproved.push_back(finding.subject);
        }
        failures += finding.verdict == Finding::Verdict::failed ? 1 : 0;
        fmt::print("{:<8}{}: {}{}\n", verdicts.at(static_cast<std::size_t>(finding.verdict)), finding.subject,
                   finding.text, finding.cure.empty() ? "" : ". To do: " + finding.cure);
        std::fflush(stdout);
    };
    print({Finding::Verdict::ok, "settings",
           options.settings.config_file.empty() ? "the defaults; name your file with --config"
                                                : options.settings.config_file});
    run_checks(settings, options.send_test, print);
    if (!unproved.empty()) {
        fmt::print("Not proved: {}. The notes above say why.\n", joined(unproved, ", "));
    }
    fmt::print("{}\n", failures > 0       ? fmt::format("{} of the checks failed.", failures)
                       : unproved.empty() ? "All is well."
                                          : "Nothing failed.");
    return failures == 0 ? ExitCode::success : ExitCode::failure;
}

}  // namespace

Command check_command() {
    const auto options = std::make_shared<CheckOptions>();
    return {"check",
            "Try every feed, folder and subscriber, the mirror and the disk, and say what would fail in an earthquake",
            "vshake check --config /etc/vshake/vshake.toml",
            {options->settings.config_option(),
             options->settings.data_dir_option(),
             {"--send-test", "", "Also send each subscriber a message that is marked as a test", &options->send_test}},
            [options] { return run_check(*options); }};
}

}  // namespace vshake
