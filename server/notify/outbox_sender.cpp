#include "server/notify/outbox_sender.hpp"

#include <spdlog/spdlog.h>

#include "core/base/json.hpp"
#include "server/base/backoff.hpp"
#include "server/base/crypto.hpp"
#include "server/base/outgoing_http.hpp"
#include "server/notify/email.hpp"
#include "server/notify/refusal.hpp"
#include "server/notify/short_text.hpp"
#include "server/notify/sms.hpp"

namespace vshake {
namespace {

using namespace std::chrono_literals;

constexpr Backoff delivery_backoff{500ms, 60s};
/// Drawing a mail's bulletin would delay the SMS messages, so a mail waits until they have been tried. It waits at most
/// this long, in case their gateway is slow.
constexpr auto sms_head_start = 1s;

OutgoingRequest request_for(const SubscriberSettings& subscriber, const std::string& body, UtcTime time,
                            ProductShelf* shelf) {
    switch (subscriber.medium) {
        case SubscriberSettings::Medium::email:
            return email_request(subscriber, mail_for(subscriber, Json::parse(body), time, shelf));
        case SubscriberSettings::Medium::sms:
            return sms_request(subscriber, sms_text(subscriber, Json::parse(body), time));
        default:
            return {.url = subscriber.url,
                    .timeout = from_seconds(subscriber.timeout_s),
                    .body = body,
                    .headers = {"Content-Type: application/json",
                                "X-Vshake-Signature: sha256=" + hmac_sha256_hex(subscriber.secret, body)},
                    .follows_redirects = false};
    }
}

}  // namespace

BackgroundLoop::Step outbox_sender(Store& store, const SubscriberSettings& subscriber, Metrics& metrics,
                                   ProductShelf* shelf) {
    return [&store, &subscriber, &metrics, shelf,
            delivered_id = std::int64_t{0}](const std::stop_token& stop) mutable -> std::chrono::milliseconds {
        const auto delivery = store.outbox().next_for(subscriber.key());
        if (!delivery) {
            return 1h;
        }
        // A longer wait than any back-off means that the clock was set back.
        if (const auto wait = delivery->next_attempt - store.now(); wait > 0ms && wait <= delivery_backoff.longest) {
            return wait;
        }
        if (subscriber.medium == SubscriberSettings::Medium::email &&
            std::chrono::abs(store.now() - delivery->created) < sms_head_start &&
            store.outbox().has_untried_sms(delivery->created - sms_head_start)) {
            return 10ms;
        }
        // On a full disk, a delivered message stays in the outbox, and must not be sent every second.
        const std::string failure =
            delivery->id == delivered_id ? "" : try_to_deliver(subscriber, delivery->body, store.now(), stop, shelf);
        if (failure.empty()) {
            delivered_id = delivery->id;
            store.outbox().remove(delivery->id);
            store.outbox().make_all_due(subscriber.key());
        } else if (!stop.stop_requested()) {
            metrics.count(Counter::webhook_failures, subscriber.name);
            if (store.now() - delivery->created > from_seconds(3600 * subscriber.retry_hours)) {
                spdlog::error("{}: gave a message up after {} hours: {}", subscriber.title(), subscriber.retry_hours,
                              failure);
                store.outbox().remove(delivery->id);
            } else {
                spdlog::log(delivery->failures == 0 ? spdlog::level::warn : spdlog::level::debug,
                            "{}: {}; trying again", subscriber.title(), failure);
                store.outbox().postpone(delivery->id, store.now() + delivery_backoff.after(delivery->failures + 1));
            }
        }
        return 0ms;
    };
}

std::string try_to_deliver(const SubscriberSettings& subscriber, const std::string& body, UtcTime time,
                           const std::stop_token& stop, ProductShelf* shelf) {
    const auto with_reason = [&](const std::string& failure, std::string_view reply) {
        const std::string reason = without_secrets(reply, subscriber);
        return reason.empty() ? failure : fmt::format("{}, and says \"{}\"", failure, reason);
    };
    try {
        const auto reply = send_request(request_for(subscriber, body, time, shelf), stop);
        return reply.is_success() ? "" : with_reason(fmt::format("HTTP status {}", reply.status), reply.body);
    } catch (const RequestFailure& failure) {
        return with_reason(failure.what(), failure.reply);
    } catch (const std::runtime_error& error) {
        return error.what();
    }
}

}  // namespace vshake
