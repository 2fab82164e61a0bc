#pragma once

#include <filesystem>
#include <optional>

#include "server/store/store.hpp"

namespace vshake {

/// A data folder's SQLite store, for reading. One from an earlier release is read through a migrated copy, which is
/// removed afterwards, so that the earlier release can still open the folder.
class ReadOnlyView {
public:
    explicit ReadOnlyView(const std::filesystem::path& data_dir);
    ~ReadOnlyView();
    ReadOnlyView(const ReadOnlyView&) = delete;
    ReadOnlyView& operator=(const ReadOnlyView&) = delete;

    Store& store() { return store_.value(); }

private:
    std::filesystem::path scratch_;
    std::optional<Store> store_;
};

}  // namespace vshake
