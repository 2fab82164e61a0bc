#pragma once

// What the fuzzer tries, and what must hold of each outcome. The test suite replays the same targets.

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace vshake::test {

using Seeds = std::vector<std::string>;

struct FuzzTarget {
    std::string_view name;
    /// Returns if the bytes are accepted, and throws InputError if they are refused. All else is a finding.
    void (*check)(std::string_view bytes);
    /// Synthetic inputs that are accepted.
    Seeds (*seeds)();
};

FuzzTarget inputs_target();
FuzzTarget source_txt_target();
FuzzTarget miniseed_target();
FuzzTarget miniseed3_target();
FuzzTarget sac_target();
FuzzTarget seedlink_target();
FuzzTarget text_records_target();
FuzzTarget facilities_target();
FuzzTarget places_target();
FuzzTarget calibration_target();
FuzzTarget settings_target();
FuzzTarget url_target();
FuzzTarget multipart_target();
FuzzTarget content_target();

inline auto fuzz_targets() {
    return std::array{inputs_target(),       source_txt_target(), miniseed_target(),  sac_target(),
                      text_records_target(), facilities_target(), places_target(),    calibration_target(),
                      settings_target(),     url_target(),        multipart_target(), content_target(),
                      seedlink_target(),     miniseed3_target()};
}

}  // namespace vshake::test
