#pragma once

// A synthetic night: the true earthquakes, and what rough senders say about them, step by step.

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/formats/inputs.hpp"

namespace vshake::simulator {

/// A town with a station, in a county of its own.
struct Town {
    const char* code;
    Location location;
    const char* county;
};

inline constexpr std::array<Town, 5> sites{{{"BUC", {26.1, 44.43}, "București"},
                                            {"FOC", {27.18, 45.7}, "Vrancea"},
                                            {"IAS", {27.6, 47.15}, "Iași"},
                                            {"CRA", {23.8, 44.32}, "Dolj"},
                                            {"TIM", {21.23, 45.75}, "Timiș"}}};

enum class Route { feed, post, folder };

struct Agency {
    std::string name;
    Route route = Route::feed;
    bool dates_solutions = false;
};

/// An agency lists, revises or deletes one entry of its catalogue.
struct Listing {
    std::size_t agency = 0;
    std::string entry;  ///< it stays the same when a revision changes the id
    Event origin;
    OriginNote note;
    std::size_t quake = 0;
    bool agrees = false;            ///< the origin is as good as true
    std::vector<Station> stations;  ///< in a folder, beside the origin
};

/// A network posts stations to an id or, if that is empty, with their times alone. Each station's name is unique.
struct Peaks {
    std::string id;
    std::vector<Station> stations;
    bool are_records = false;
};

/// Somebody fills in the felt form, and may choose an earthquake by its id.
struct FeltForm {
    std::string id;
    Location location;
    UtcTime time;
    float motion = 0;
    /// Then it is one of many, in a dozen cells, who all felt nothing or, if `motion` is above 0, saw the worst.
    bool is_crowd = false;
};

/// An operator acts on the event that an id leads to, or enters the earthquake under an id of their own.
struct Operation {
    enum class Kind { review, cancel, restore, merge, correct, enter };

    Kind kind = Kind::review;
    std::string id;
    std::string into;
    std::size_t quake = 0;
};

/// An officer marks a town. The phone may have had no link for a while, and may send it twice.
struct FieldCheck {
    std::string id;
    std::size_t town = 0;
    std::string word;
    UtcTime made;
};

enum class Mishap { restart, gateway_refuses, gateway_recovers };

struct Step {
    std::string sender;
    UtcTime time;
    std::variant<Listing, Peaks, FeltForm, FieldCheck, Operation, Mishap> action;
    bool builds_maps = false;    ///< otherwise the map queue lags behind
    int steps_during_build = 0;  ///< how many later steps come before those maps are published
};

struct Night {
    std::vector<Event> quakes;  ///< false events too, which their agency deletes in the end
    std::vector<Agency> agencies;
    std::vector<std::string> priority;
    bool has_undated_ties = false;  ///< then arrival may pick an event's origin
    std::vector<Step> steps;
};

Night night_of(std::uint32_t seed);

/// The same steps in another order, once all the earthquakes have happened. Each sender keeps its own order, an id is
/// used only once it has been listed, and nothing passes an operator's action, since that answers what the operator
/// saw.
std::vector<Step> reordered(const std::vector<Step>& steps, std::uint32_t seed);

/// Tells a step in one line, with times in seconds after `start`.
std::string story_of(const Step& step, UtcTime start);

}  // namespace vshake::simulator
