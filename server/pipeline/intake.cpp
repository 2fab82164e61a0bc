#include "server/pipeline/intake.hpp"

#include "core/text.hpp"
#include "server/pipeline/documents.hpp"

namespace vshake {

UnknownEvent::UnknownEvent(const std::string& id)
    : std::runtime_error("There is no event " + in_quotes(id) + "; create it with POST /api/v1/events") {}

Receipt Intake::submit_origin(const Event& event) {
    return commit([&] {
        const auto stored = store_.events().find(event.id);
        if (stored && stored->event == event) {
            return Receipt{event.id};
        }
        store_.events().save(event);
        store_.events().mark_changed(event.id);
        add_notice(store_, "event", event.id);
        return Receipt{event.id, 0, !stored, 1};
    });
}

Receipt Intake::submit_observations(const std::string& event_id, const Observations& observations) {
    return commit([&] {
        if (!store_.events().find(event_id)) {
            throw UnknownEvent(event_id);
        }
        const std::size_t changed = store_.observations().save(event_id, observations);
        if (changed > 0) {
            store_.events().mark_changed(event_id);
        }
        return Receipt{event_id, 0, false, changed};
    });
}

Receipt Intake::commit(const std::function<Receipt()>& change) {
    Receipt receipt;
    store_.transaction([&] {
        receipt = change();
        receipt.revision = store_.events().find(receipt.event_id).value().revision;
    });
    if (receipt.changed > 0) {
        on_change_();
    }
    return receipt;
}

}  // namespace vshake
