#include "server/store/read_only_view.hpp"

#include <system_error>

#include "server/store/database.hpp"
#include "server/store/schema.hpp"

namespace vshake {

ReadOnlyView::ReadOnlyView(const std::filesystem::path& data_dir) : scratch_(data_dir / ".migrated-copy") {
    if (Database database(database_path(data_dir)); !needs_migration(database)) {
        store_.emplace(data_dir);
        return;
    }
    std::filesystem::remove_all(scratch_);  // in case an earlier run was killed
    copy_database(data_dir, scratch_);
    {
        Database copy(database_path(scratch_));
        migrate(copy, DatabaseUse::scratch);
    }
    store_.emplace(scratch_);
}

ReadOnlyView::~ReadOnlyView() {
    store_.reset();
    std::error_code ignored;
    std::filesystem::remove_all(scratch_, ignored);
}

}  // namespace vshake
