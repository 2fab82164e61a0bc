#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace vshake {

class Database;

/// Something that happened, as the stream tells it. It is written in the transaction that makes it true.
struct Notice {
    std::int64_t id = 0;
    std::string type;
    std::string document;  ///< one line of JSON
};

class NoticeStore {
public:
    /// Older notices are forgotten.
    static constexpr std::int64_t kept = 1000;

    explicit NoticeStore(Database& database) : database_(database) {}

    void add(const std::string& type, const std::string& document);
    /// Lists the notices that came after that one, oldest first.
    std::vector<Notice> after(std::int64_t id);
    std::int64_t last_id();

private:
    Database& database_;
};

}  // namespace vshake
