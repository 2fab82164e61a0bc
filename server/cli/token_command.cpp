#include <fmt/core.h>

#include <memory>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "grid/impact/counties.hpp"
#include "server/cli/commands.hpp"
#include "server/store/store.hpp"

namespace vshake {
namespace {

struct TokenOptions {
    SettingsOptions settings;
    std::string name;
    std::string role;
    std::string counties = "all";
};

ExitCode create_token(const TokenOptions& options) {
    TokenHolder holder{options.name, parse_role(options.role)};
    if (options.counties != "all") {
        if (holder.role != Role::field) {
            throw InputError("--counties", "limits only field checks; give it with --role field");
        }
        for (const auto county : split(options.counties, ',')) {
            holder.counties.emplace_back(required_county("--counties", trimmed(county)).code);
        }
    }
    const Settings settings = options.settings.load();
    const std::string& data_dir = settings.server.data_dir;
    if (settings.store_url.empty() && !std::filesystem::exists(database_path(data_dir))) {
        fmt::print(stderr,
                   "vshake: {} is a new data folder; for a server that has run, give its --config or --data-dir\n",
                   data_dir);
    }
    Store store(data_dir, settings.store_url);
    fmt::print("{}\n", store.tokens().create(holder));
    fmt::print(stderr, "Keep this token now: only its hash is stored.\n");
    return ExitCode::success;
}

ExitCode list_tokens(const TokenOptions& options) {
    const Settings settings = options.settings.load_with_existing_store();
    Store store(settings.server.data_dir, settings.store_url);
    fmt::print("{:24} {:9} {:25} {:25} {}\n", "NAME", "ROLE", "CREATED", "REVOKED", "COUNTIES");
    for (const auto& token : store.tokens().list()) {
        fmt::print("{:24} {:9} {:25} {:25} {}\n", token.holder.name, name_of(token.holder.role),
                   format_time(token.created), token.revoked ? format_time(*token.revoked) : "-",
                   token.holder.counties.empty() ? "-" : joined(token.holder.counties, ","));
    }
    return ExitCode::success;
}

ExitCode revoke_token(const TokenOptions& options) {
    const Settings settings = options.settings.load_with_existing_store();
    if (!Store(settings.server.data_dir, settings.store_url).tokens().revoke(options.name)) {
        throw InputError("NAME", "no token in use is called " + in_quotes(options.name) + "; see `vshake token list`");
    }
    fmt::print("Revoked {}\n", options.name);
    return ExitCode::success;
}

}  // namespace

Command token_command() {
    const auto options = std::make_shared<TokenOptions>();
    const Option name{"NAME", "", "Who holds it; the log of actions shows this", &options->name, true};
    const Option role{"--role", "ROLE",
                      "read, field (also checks communes), ingest (also posts events and data) or operator (also "
                      "reviews and cancels)",
                      &options->role, true};
    const Option counties{"--counties", "DJ,OT", "The only counties that a field token may check (default: all)",
                          &options->counties};
    const Option config = options->settings.config_option();
    const Option data_dir = options->settings.data_dir_option();
    return {"token",
            "Manage bearer tokens. Changes take effect at once in a running server",
            "vshake token create seiscomp --role ingest",
            {},
            nullptr,
            {
                {"create",
                 "Make a token and print it",
                 "",
                 {name, role, counties, config, data_dir},
                 [options] { return create_token(*options); }},
                {"list", "List the tokens", "", {config, data_dir}, [options] { return list_tokens(*options); }},
                {"revoke",
                 "Stop a token working",
                 "",
                 {name, config, data_dir},
                 [options] { return revoke_token(*options); }},
            }};
}

}  // namespace vshake
