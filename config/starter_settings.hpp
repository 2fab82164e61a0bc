#pragma once

// The short settings file that `vshake init` writes.

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace vshake {

/// Where an installation gets its earthquakes from.
struct Setup {
    std::string_view name;
    std::string_view summary;
    bool watches_folder = false;
};

inline constexpr std::array setups{
    Setup{"public", "public services on the internet, if you have no seismic network"},
    Setup{"seiscomp", "the folder that your SeisComP's scwfparam writes", true},
    Setup{"shakemap", "the data folder of USGS ShakeMap, which can keep running beside it", true}};

/// Finds one by its name, in any letter case. Throws InputError.
const Setup& setup_named(std::string_view name);

/// An empty text is a question left open. The file then has a commented example in its place.
struct StarterAnswers {
    std::string setup;
    std::string data_dir;
    std::string folder;
    std::string fdsnws_url;  ///< of SeisComP's fdsnws; it may stop after the port
    std::string public_url;
    std::string sms_gateway_url;
    std::vector<std::string> sms_numbers;

    bool operator==(const StarterAnswers&) const = default;
};

/// Throws InputError if the answers do not suit the set-up, or would make a file that vshake refuses.
std::string starter_settings(const StarterAnswers& answers);

}  // namespace vshake
