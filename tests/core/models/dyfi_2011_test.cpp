#include "core/models/dyfi_2011.hpp"

#include <vector>

#include "tests/support/checks.hpp"

namespace vshake::dyfi_2011 {

TEST_CASE("the questionnaire gives DYFI's worked values") {
    // From the validation notes of the USGS's dyfi4 (CC0).
    struct Worked {
        std::vector<Answer> answers;
        double weighted_sum;
        double intensity;
    };
    const Answer mild{1, 0, 0, 0, 0};
    const Answer strong{1, 5, 3, 1, 1};
    for (const auto& worked : std::vector<Worked>{{{Answer{1}}, 5, 2},
                                                  {{Answer{1, 2, 1}}, 8, 2.7},
                                                  {{Answer{1, 3, 3, 1, 1}}, 18, 5.4},
                                                  {{Answer{1, 5, 5, 1, 3, 1, 1}}, 37, 7.9},
                                                  {{strong}, 20, 5.8},
                                                  {{mild, strong}, 12.5, 4.2},
                                                  {{Answer{1}, Answer{1, std::nullopt, 5}}, 10, 3.4},
                                                  {{Answer{1, 5, 5, 1, 3, 1, 1, 3}}, 52, 9.1},
                                                  {{Answer{0}}, 0, 1}}) {
        Tally tally;
        for (const auto& answer : worked.answers) {
            tally.add(answer);
        }
        CHECK_NEAR(tally.weighted_sum(), worked.weighted_sum, 1e-9);
        CHECK_NEAR(tally.intensity(), worked.intensity, 1e-9);
    }
    CHECK(felt_index(true, 0) == 0.36F);
    CHECK(felt_index(false, 1) == 0.72F);
}

}  // namespace vshake::dyfi_2011
