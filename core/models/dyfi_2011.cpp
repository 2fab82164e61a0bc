#include "core/models/dyfi_2011.hpp"

namespace vshake::dyfi_2011 {

float felt_index(bool has_felt, std::optional<int> others) {
    if (!others) {
        return has_felt ? 1 : 0;
    }
    return std::array{has_felt ? 0.36F : 0.0F, 0.72F, 1.0F}.at(*others);
}

void Tally::add(const Answer& answer) {
    for (std::size_t i = 0; i < answer.size(); ++i) {
        sums_.at(i) += answer.at(i).value_or(0);
        counts_.at(i) += answer.at(i) ? 1 : 0;
    }
}

double Tally::weighted_sum() const {
    double sum = 0;
    for (std::size_t i = 0; i < indices.size(); ++i) {
        sum += indices.at(i).weight * sums_.at(i) / std::max(counts_.at(i), 1);
    }
    return sum;
}

double Tally::intensity() const {
    const double sum = weighted_sum();
    return sum <= 0 ? 1 : std::round(10 * std::max(3.3996 * std::log(sum) - 4.3781, 2.0)) / 10;
}

}  // namespace vshake::dyfi_2011
