#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "config/connection_settings.hpp"
#include "core/base/json_fwd.hpp"
#include "grid/products/common/map_label.hpp"
#include "server/news/tell.hpp"

namespace vshake {

/// A message of the outbox that is about an earthquake, and its sentences for one reader. A sentence that does not
/// apply is empty.
class OutgoingNews {
public:
    /// The body must outlive it. `read_at` decides whether a time needs its date.
    OutgoingNews(const SubscriberSettings& subscriber, const Json& body, UtcTime read_at);

    /// "EXERCISE: AFTERSHOCK M5.8 at 11:46."
    struct Opening {
        bool names_aftershock = true;  ///< in an update or a cancellation of one
        bool has_estimated_magnitude = true;
        bool has_epicentre = true;
    };
    std::string opening(Opening with) const;
    /// "BZ: heavy damage likely (VIII).", or why there is no level.
    std::string level() const;
    /// "DJ: slight damage.", for the counties that do not reach it, or for Romania if only places abroad do.
    std::string lower_levels() const;
    /// Why the level is unconfirmed, or the map is void.
    std::string explanation() const;
    /// "First estimate.", "Unsure estimate." or the like.
    std::string caveat() const;
    /// What has changed since the last message, the gravest first.
    std::vector<std::string> changes() const;
    /// "The 11:24 alert (heavy damage) stands."
    std::string standing_alert(bool with_level) const;
    /// "Priority: Buzău, Râmnicu Sărat."
    std::string first_places(std::size_t most) const;
    /// If `most_names` is 0, it gives only the number of facilities.
    std::string facilities(std::size_t most_names) const;
    std::string link(bool with_event) const;

    bool is_unsure() const;
    /// False if the event is cancelled, or its map no longer holds.
    bool has_level() const;

    const Json& body;
    Language language;
    MapLabel label;
    News news;

private:
    std::string in_words(const Phrase& phrase) const { return phrase.in(language); }
    std::string magnitude_text(const Event& event) const;
    std::string earlier_figures() const;
    std::string observations_text() const;

    UtcTime read_at_;
};

/// Joins sentences or paragraphs, and leaves the empty ones out.
std::string join_nonempty(std::vector<std::string> parts, std::string_view separator);

inline Language language_of(const SubscriberSettings& subscriber) {
    return subscriber.language == "ro" ? Language::romanian : Language::english;
}

}  // namespace vshake
