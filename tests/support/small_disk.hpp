#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <string>
#include <vector>

#include "core/base/files.hpp"
#include "tests/support/files.hpp"
#include "tests/support/process.hpp"

namespace vshake::test {

/// A file system of 24 MB over a folder, which only programs started through launcher() see there.
class SmallDisk {
public:
    /// If not, prints the line that makes CTest report the test as skipped.
    static bool is_possible() {
        if (run({"unshare", "--map-root-user", "--mount", "mount", "-t", "tmpfs", "none", "/mnt"}).exit_code != 0) {
            mark_skipped("this user may not mount a small file system");
            return false;
        }
        return true;
    }

    explicit SmallDisk(const std::string& folder)
        : folder_(folder),
          holder_({"unshare", "--map-root-user", "--mount", "sh", "-c",
                   R"(mount -t tmpfs -o size=24m none "$0" && echo mounted && exec sleep 900)", folder}) {
        if (!eventually([this] { return !holder_.output().empty(); })) {
            throw std::runtime_error(holder_.errors());
        }
    }

    std::vector<std::string> launcher() const {
        return {"nsenter", "--target", std::to_string(holder_.id()), "--user", "--mount", "--preserve-credentials"};
    }

    Finished run_inside(std::vector<std::string> command) const {
        const auto words = launcher();
        command.insert(command.begin(), words.begin(), words.end());
        return run(command);
    }

    /// "ro" or "rw".
    void remount(const std::string& mode) const {
        if (const auto done = run_inside({"mount", "-o", "remount," + mode, folder_}); done.exit_code != 0) {
            throw std::runtime_error(done.errors);
        }
    }

    void fill_but_for(std::size_t free_bytes) const {
        write_file(path_of("filler"), std::string(std::filesystem::space(path_of("")).available - free_bytes, 'x'));
    }

    /// How this process reaches a file on it.
    std::string path_of(const std::string& name) const {
        return fmt::format("/proc/{}/root{}/{}", holder_.id(), folder_, name);
    }

private:
    std::string folder_;
    Process holder_;
};

}  // namespace vshake::test
