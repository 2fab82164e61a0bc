#pragma once

#include <map>
#include <optional>
#include <string>

namespace vshake {

class Database;

/// Small texts by key, under one topic, that say how far some background job has got.
class BookmarkStore {
public:
    BookmarkStore(Database& database, std::string topic) : database_(database), topic_(std::move(topic)) {}

    std::optional<std::string> get(const std::string& key);
    std::map<std::string, std::string> all();
    void set(const std::string& key, const std::string& value);
    void remove(const std::string& key);

private:
    Database& database_;
    std::string topic_;
};

}  // namespace vshake
