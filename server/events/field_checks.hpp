#pragma once

#include <chrono>
#include <string>

#include "server/events/intake.hpp"

namespace vshake {

struct NewCheck {
    PlaceName place;
    std::string word;  ///< one of check_words
    std::string by;
    std::string note;
    std::chrono::milliseconds age{};  ///< how long ago it was made, if the phone was offline
};

struct CheckReceipt {
    Receipt receipt;
    StandingCheck standing;  ///< the place's state now, which a later check may have set
};

/// Stores and logs the check, tells the stream at once, and leaves a map owed. Throws InputError or UnknownEvent.
CheckReceipt submit_check(Store& store, const PlaceIndex& places, const std::string& event_id, const NewCheck& check);

/// Who made a check, and its note, are only for those who have a token.
Json check_document(const StandingCheck& check, bool has_token);

}  // namespace vshake
