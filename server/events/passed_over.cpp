#include "server/events/passed_over.hpp"

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "server/events/announcements.hpp"

namespace vshake {
namespace {

constexpr double alarm_magnitude = 5;

std::string remark_key(const std::string& source, const std::string& id) {
    return source + '\t' + id;
}

}  // namespace

void pass_over(Store& store, const Settings& settings, const PassedOver& entry, bool may_alarm) {
    const Json document{{"source", entry.source},
                        {"id", entry.id},
                        {"magnitude", or_null(entry.magnitude)},
                        {"reason", to_json(entry.reason)}};
    store.transaction([&] {
        const bool is_news = store.passed_over().save(remark_key(entry.source, entry.id), to_text(document));
        if (is_news && may_alarm && entry.magnitude >= alarm_magnitude &&
            (!entry.epicentre || settings.intake.region.contains(*entry.epicentre))) {
            const std::string romanian = entry.reason.in(Language::romanian);
            raise_alarm(store, settings, remark_key(entry.source, entry.id),
                        message("origin_passed_over", entry.source, entry.magnitude.value_or(0),
                                shortened(entry.id, 120), Phrase{romanian, entry.reason.message}));
        }
    });
}

void take_back(Store& store, const std::string& source, const std::string& id) {
    store.passed_over().remove(remark_key(source, id));
    store.alarms().remove(remark_key(source, id));
}

}  // namespace vshake
