#pragma once

// Intensity from a questionnaire, by the weights of the USGS's "Did You Feel It?" (Wald and others, 2011,
// doi:10.4401/ag-5354):
//
//     CDI = 3.3996 ln(weighted sum) - 4.3781
//
// It was fitted to MMI in California, and is used here as MSK, with no calibration to Vrancea.

#include <array>
#include <optional>
#include <string_view>

namespace vshake::dyfi_2011 {

struct IndexInfo {
    std::string_view name;
    double weight;
    double max;
};

inline constexpr std::array<IndexInfo, 8> indices{{{"felt", 5, 1},
                                                   {"motion", 1, 5},
                                                   {"reaction", 1, 5},
                                                   {"stand", 2, 1},
                                                   {"shelf", 5, 3},
                                                   {"picture", 2, 1},
                                                   {"furniture", 3, 1},
                                                   {"damage", 5, 3}}};

/// One person's indices. A question that was not answered is absent, which is not the same as 0.
using Answer = std::array<std::optional<float>, indices.size()>;

/// The index `felt`, from whether the person felt it, and whether others nearby did: 0 none, 1 some, 2 most.
float felt_index(bool has_felt, std::optional<int> others);

/// Sums up the answers of one place.
class Tally {
public:
    void add(const Answer& answer);
    /// Each index is averaged over those who answered it.
    double weighted_sum() const;
    /// 1 if nobody felt anything, and otherwise from 2 to 9.1, in tenths.
    double intensity() const;

private:
    std::array<double, indices.size()> sums_{};
    std::array<int, indices.size()> counts_{};
};

}  // namespace vshake::dyfi_2011
