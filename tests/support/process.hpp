#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "tests/support/files.hpp"

namespace vshake::test {

/// A child process, with its output in files. It is killed when this goes.
class Process {
public:
    /// `environment` has NAME=value entries, which go ahead of this process's own.
    explicit Process(const std::vector<std::string>& command, const std::vector<std::string>& environment = {});
    ~Process();
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;

    int id() const { return id_; }
    std::string output() const;
    std::string errors() const;

    bool is_running();
    /// The exit code, or 128 plus the signal that ended it.
    int wait();
    int stop(int signal);

private:
    TemporaryFolder folder_;
    int id_ = 0;
    std::optional<int> exit_code_;
};

struct Finished {
    int exit_code;
    std::string output;
    std::string errors;
};

Finished run(const std::vector<std::string>& command);
Finished run_vshake(std::vector<std::string> arguments);

/// Has GDAL's own tool save the table as a workbook, with numbers as numbers.
std::string as_workbook(const std::string& extension, std::string_view csv);

/// Polls until `holds`. The limit only ends a test that would otherwise hang.
bool eventually(const std::function<bool()>& holds, std::chrono::seconds limit = std::chrono::seconds(120));

}  // namespace vshake::test
