#include "server/api/write_reply.hpp"

#include <atomic>

#include "core/base/json.hpp"
#include "server/events/documents.hpp"
#include "server/http/content.hpp"
#include "server/http/problem.hpp"
#include "server/http/target.hpp"
#include "server/store/database.hpp"

namespace vshake {
namespace {

/// If the database goes just after a commit, the held copy lacks the write, and would pass an older map off as one that
/// includes it. The reply is then 503, and the sender repeats the write.
template <typename Read>
auto read_after_write(const Read& read) {
    const auto copy_reads = held_copy_reads();
    try {
        if (auto result = read(); held_copy_reads() == copy_reads) {
            return result;
        }
    } catch (const UnknownEvent&) {
        if (held_copy_reads() == copy_reads) {
            throw;
        }
    }
    throw Unreachable();
}

struct PendingReply {
    Request head;
    Respond respond;
    Json members;
    std::map<std::string, std::int64_t> revisions;  ///< by event: one whose map includes the write
    bool has_new_event = false;
    bool waits = false;
    std::atomic<std::size_t> events_awaited = 0;

    void send(Store& store) {
        try {
            Json events = Json::array();
            bool gave_up_waiting = false;
            for (const auto& [id, revision] : revisions) {
                const auto rows = read_after_write(
                    [&, &id = id] { return store.snapshot([&] { return rows_of(store, own_event(store, id)); }); });
                events.push_back(event_document(store, rows));
                gave_up_waiting = gave_up_waiting || (waits && rows.stored.settled_revision < revision);
            }
            members.update(events.size() == 1 ? events[0] : Json{{"events", events}});
            Response response = json_response(head, members, gave_up_waiting ? 202 : (has_new_event ? 201 : 200));
            if (has_new_event && events.size() == 1) {
                response.headers.emplace_back("Location", event_url(revisions.begin()->first));
            }
            respond->send(std::move(response));
        } catch (const std::exception&) {
            respond->send(problem_for(std::current_exception()));
        }
    }
};

}  // namespace

void check_write_query(const Request& request, std::vector<std::string_view> others) {
    others.emplace_back("wait");
    allow_only(request, others);
    query_flag(request, "wait");
}

void WriteReplies::send(const Request& request, const Respond& respond, const std::vector<Receipt>& receipts,
                        Json members) const {
    const auto reply = std::make_shared<PendingReply>();
    std::size_t changed = 0;
    members.emplace("warnings", Json::array());
    for (const auto& receipt : receipts) {
        changed += receipt.changed;
        for (const auto& note : receipt.notes) {
            members["warnings"].push_back(note);
        }
        if (!receipt.event_id.empty()) {
            reply->revisions[receipt.event_id] =
                read_after_write([&] { return own_event(store, receipt.event_id).revision; });
            reply->has_new_event = reply->has_new_event || receipt.is_new_event;
        }
    }
    members["changed"] = changed;
    reply->head.headers = request.headers;
    reply->respond = respond;
    reply->members = std::move(members);
    reply->waits = query_flag(request, "wait");
    if (!reply->waits || reply->revisions.empty()) {
        reply->send(store);
        return;
    }
    reply->events_awaited = reply->revisions.size();
    for (const auto& [id, revision] : reply->revisions) {
        queue.when_settled(id, revision, wait_timeout, [&store = store, reply] {
            if (--reply->events_awaited == 0) {
                reply->send(store);
            }
        });
    }
}

void WriteReplies::send(const Request& request, const Respond& respond, const Receipt& receipt) const {
    send(request, respond, {receipt}, Json::object());
}

}  // namespace vshake
