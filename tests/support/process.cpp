#include "tests/support/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "core/base/files.hpp"

namespace vshake::test {
namespace {

std::vector<char*> pointers_to(const std::vector<std::string>& words) {
    std::vector<char*> pointers;
    pointers.reserve(words.size() + 1);
    for (const auto& word : words) {
        pointers.push_back(const_cast<char*>(word.c_str()));
    }
    pointers.push_back(nullptr);
    return pointers;
}

int exit_code_of(int status) {
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

}  // namespace

Process::Process(const std::vector<std::string>& command, const std::vector<std::string>& environment) {
    std::vector<std::string> variables = environment;
    for (char** variable = environ; *variable != nullptr; ++variable) {
        variables.emplace_back(*variable);
    }
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, 0, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, 1, (folder_ / "out").c_str(), O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_addopen(&files, 2, (folder_ / "err").c_str(), O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_addclosefrom_np(&files, 3);
    const int error = posix_spawnp(&id_, command.front().c_str(), &files, nullptr, pointers_to(command).data(),
                                   pointers_to(variables).data());
    posix_spawn_file_actions_destroy(&files);
    if (error != 0) {
        throw std::runtime_error("cannot start " + command.front());
    }
}

Process::~Process() {
    stop(SIGKILL);
}

std::string Process::output() const {
    return read_file(folder_ / "out");
}

std::string Process::errors() const {
    return read_file(folder_ / "err");
}

bool Process::is_running() {
    if (int status = 0; !exit_code_ && waitpid(id_, &status, WNOHANG) == id_) {
        exit_code_ = exit_code_of(status);
    }
    return !exit_code_;
}

int Process::wait() {
    if (int status = 0; !exit_code_ && waitpid(id_, &status, 0) == id_) {
        exit_code_ = exit_code_of(status);
    }
    return exit_code_.value_or(-1);
}

int Process::stop(int signal) {
    if (!exit_code_) {
        kill(id_, signal);
    }
    return wait();
}

Finished run(const std::vector<std::string>& command) {
    Process process(command);
    const int exit_code = process.wait();
    return {exit_code, process.output(), process.errors()};
}

Finished run_vshake(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), program_path());
    return run(arguments);
}

std::string as_workbook(const std::string& extension, std::string_view csv) {
    const TemporaryFolder folder;
    const std::string book = folder / ("book." + extension);
    if (const auto saved = run({"ogr2ogr", "-oo", "AUTODETECT_TYPE=YES", book, folder.write("table.csv", csv)});
        saved.exit_code != 0) {
        throw std::runtime_error("ogr2ogr failed: " + saved.errors);
    }
    return read_file(book);
}

bool eventually(const std::function<bool()>& holds, std::chrono::seconds limit) {
    const auto deadline = std::chrono::steady_clock::now() + limit;
    while (!holds()) {
        if (std::chrono::steady_clock::now() > deadline) {
            return false;
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    return true;
}

}  // namespace vshake::test
