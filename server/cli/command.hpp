#pragma once

// Commands describe themselves as data, which keeps CLI11, slow to compile, in one file.

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

#include "config/settings.hpp"

namespace vshake {

enum class ExitCode {
    success = 0,
    failure = 1,    ///< of the machine: the disk, the network
    usage = 2,      ///< the command line or the settings
    bad_input = 3,  ///< any InputError
    not_mappable = 4,
    differs = 5,  ///< a rebuilt version, from the published one
};

struct Option {
    std::string name;        ///< "--out", or a word in capitals for a positional argument
    std::string value_name;  ///< "DIR"; empty for a flag or a positional argument
    std::string help;
    std::variant<bool*, std::string*, std::vector<std::string>*, std::optional<double>*> value;
    bool is_required = false;
};

struct Command {
    std::string name;
    std::string summary;
    std::string example;
    /// Their values live in what `run` captures.
    std::vector<Option> options;
    std::function<ExitCode()> run;
    std::vector<Command> subcommands;
};

/// A fault in the command line or the settings.
class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// --config and --data-dir, for the commands that take them.
struct SettingsOptions {
    std::string config_file;
    std::string data_dir;

    Option config_option();
    Option data_dir_option();
    /// Throws UsageError.
    Settings load() const;
    /// Also throws UsageError if SQLite's folder holds no database, so that a mistyped name does not make an empty one.
    Settings load_with_existing_store() const;
};

/// Throws UsageError.
Region region_of(const Settings& settings);

}  // namespace vshake
