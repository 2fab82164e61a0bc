#pragma once

#include <filesystem>

namespace vshake {

/// Keeps a second server off a data folder. The kernel lets go however the process ends.
class FolderLock {
public:
    /// Creates the folder. Throws StorageError if another process holds it.
    explicit FolderLock(const std::filesystem::path& folder);
    ~FolderLock();
    FolderLock(const FolderLock&) = delete;
    FolderLock& operator=(const FolderLock&) = delete;

private:
    int descriptor_;
};

}  // namespace vshake
