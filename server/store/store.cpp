#include "server/store/store.hpp"

#include "core/base/files.hpp"
#include "server/store/schema.hpp"

namespace vshake {

std::filesystem::path database_path(const std::filesystem::path& data_dir) {
    return data_dir / "vshake.db";
}

Store::Store(const std::filesystem::path& data_dir, UtcClock clock) {
    create_folders(data_dir);
    database_ = std::make_unique<Database>(database_path(data_dir), std::move(clock));
    migrate(*database_);
}

Store::~Store() = default;

UtcTime Store::now() const {
    return database_->now();
}

void Store::after_commit(std::function<void()> action) {
    database_->after_commit(std::move(action));
}

bool Store::is_read_only() {
    return database_->is_read_only();
}

void Store::reopen_if_read_only(Store& twin) {
    database_->reopen_if_read_only(*twin.database_);
}

void Store::transaction(const std::function<void()>& body) {
    database_->transaction(body);
}

void Store::quiet_transaction(const std::function<void()>& body) {
    database_->transaction(body, false);
}

void Store::copy_to(const std::filesystem::path& data_dir) {
    database_->execute("VACUUM INTO ?", database_path(data_dir).string());
    // The copy is made without WAL, and is not synced. This change of mode syncs it.
    Database(database_path(data_dir)).execute_script("PRAGMA journal_mode = WAL");
}

void Store::on_commit(std::function<void()> callback) {
    database_->on_commit(std::move(callback));
}

void Store::snapshot(const std::function<void()>& body) {
    database_->snapshot(body);
}

}  // namespace vshake
