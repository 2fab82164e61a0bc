#include "server/store/felt_store.hpp"

#include "core/base/json.hpp"
#include "server/store/database.hpp"

namespace vshake {

void FeltStore::save(const std::string& key, const FeltAnswer& answer) {
    Json document{{"lon", answer.location.lon},
                  {"lat", answer.location.lat},
                  {"floor", answer.floor},
                  {"event_id", answer.event_id}};
    for (std::size_t i = 0; i < answer.indices.size(); ++i) {
        if (const auto value = answer.indices.at(i)) {
            document[std::string(dyfi_2011::indices.at(i).name)] = rounded(*value, 2);
        }
    }
    database_.execute(
        "INSERT INTO felt_answers VALUES (?1, ?2, ?3) ON CONFLICT (key) DO UPDATE SET time = ?2, document = ?3", key,
        answer.time, to_text(document));
}

void FeltStore::for_each_since(UtcTime time, const std::function<void(const std::string&, FeltAnswer)>& take) {
    for (auto row = database_.query("SELECT key, time, document FROM felt_answers WHERE time >= ?", time);
         row.next();) {
        const Json document = Json::parse(row.text(2));
        FeltAnswer answer{
            {document.at("lon"), document.at("lat")}, row.time(1), document.at("floor"), {}, document.at("event_id")};
        for (std::size_t i = 0; i < answer.indices.size(); ++i) {
            if (const auto value = document.find(dyfi_2011::indices.at(i).name); value != document.end()) {
                answer.indices.at(i) = value->get<float>();
            }
        }
        take(row.text(0), std::move(answer));
    }
}

void FeltStore::forget_before(UtcTime time) {
    database_.execute("DELETE FROM felt_answers WHERE time < ?", time);
}

}  // namespace vshake
