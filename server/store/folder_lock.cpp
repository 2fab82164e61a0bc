#include "server/store/folder_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <system_error>

#include "core/base/files.hpp"
#include "server/store/database.hpp"

namespace vshake {

FolderLock::FolderLock(const std::filesystem::path& folder) {
    create_folders(folder);
    descriptor_ = ::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor_ < 0) {
        const int cause = errno;
        throw std::system_error(cause, std::generic_category(), "cannot open " + folder.string());
    }
    if (::flock(descriptor_, LOCK_EX | LOCK_NB) != 0) {
        const int cause = errno;
        ::close(descriptor_);
        if (cause != EWOULDBLOCK) {
            throw std::system_error(cause, std::generic_category(), "cannot lock " + folder.string());
        }
        throw StorageError("another vshake is already using " + folder.string() +
                           "; stop it, or choose another --data-dir");
    }
}

FolderLock::~FolderLock() {
    ::close(descriptor_);
}

}  // namespace vshake
