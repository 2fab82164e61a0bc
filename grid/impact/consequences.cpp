#include "grid/impact/consequences.hpp"

#include <algorithm>
#include <array>
#include <boost/math/special_functions/beta.hpp>
#include <cmath>
#include <numeric>

#include "core/base/json.hpp"
#include "core/base/statistics.hpp"

namespace vshake {
namespace {

using ByClass = std::array<double, BuildingStock::class_count>;

constexpr ByClass vulnerability_index{0.90, 0.74, 0.58, 0.42, 0.90};
constexpr double fitted_intensity_shift = -1.7;
/// The share that is injured, of the people whose dwelling is unusable. It is ten times as high in an old block, which
/// can collapse on all its floors.
constexpr double fitted_injured_share = 0.035;
constexpr ByClass injury_factor{1, 1, 1, 1, 10};

// Dwellings for each inhabitant in the census of 2011, in places of under 5,000 people and of over 50,000.
constexpr ByClass village_mix{0.148, 0.126, 0.107, 0.085, 0.005};
constexpr ByClass town_mix{0.013, 0.039, 0.033, 0.174, 0.110};

/// This much of a place's sigma is an error that the whole damaged area shares, and so does not average out.
constexpr double shared_part_of_sigma = 0.8;
/// The model's own error, in degrees: about a factor of two.
constexpr double model_sigma = 0.3;
constexpr double sigmas_of_range = 1.2816;
/// A wider range is of no use for a plan. Its low end is raised, since planning for too few is the worse error.
constexpr double widest_range = 50;

/// The share of buildings at grade 4 or 5, for I + 6.25 V.
double unusable_share(double demand) {
    constexpr double steps_per_degree = 50;
    static const auto table = [] {
        std::array<double, 1001> shares{};
        for (std::size_t i = 0; i < shares.size(); ++i) {
            const double mean = 2.5 * (1 + std::tanh((static_cast<double>(i) / steps_per_degree - 13.1) / 2.3));
            const double r = std::min(8 * mean * (0.2875 + mean * (0.007 * mean - 0.0525)), 7.999);
            shares.at(i) = boost::math::ibetac(r, 8 - r, 4.0 / 6);
        }
        return shares;
    }();
    const double step = std::clamp(demand * steps_per_degree, 0.0, table.size() - 2.0);
    const auto below = static_cast<std::size_t>(step);
    return std::lerp(table.at(below), table.at(below + 1), step - std::floor(step));
}

ByClass dwellings_of(const Place& place) {
    const auto people = static_cast<double>(place.population);
    const double urban = ramp(std::log(std::max(people, 1.0)), std::log(5000), std::log(50'000));
    ByClass dwellings{};
    for (std::size_t i = 0; i < dwellings.size(); ++i) {
        dwellings.at(i) = place.buildings ? static_cast<double>(place.buildings->dwellings.at(i))
                                          : people * std::lerp(village_mix.at(i), town_mix.at(i), urban);
    }
    return dwellings;
}

struct Toll {
    double injured = 0;
    double without_shelter = 0;
    double unusable_dwellings = 0;

    void add(const Place& place, double intensity) {
        const double onset = ramp(intensity, 5.5, 6.5);
        if (onset == 0) {
            return;
        }
        const ByClass dwellings = dwellings_of(place);
        const double occupants =
            static_cast<double>(place.population) / std::max(std::reduce(dwellings.begin(), dwellings.end()), 1.0);
        for (std::size_t i = 0; i < dwellings.size(); ++i) {
            const double lost = onset * dwellings.at(i) *
                                unusable_share(intensity + fitted_intensity_shift + 6.25 * vulnerability_index.at(i));
            unusable_dwellings += lost;
            without_shelter += lost * occupants;
            injured += lost * occupants * fitted_injured_share * injury_factor.at(i);
        }
    }
};

/// Counts are given to two digits, and in tens at the least.
double unit_of(double count) {
    return std::pow(10, std::max(std::floor(std::log10(std::max(count, 1.0))) - 1, 1.0));
}

CountRange rounded_range(double low, double high, bool may_be_narrowed) {
    const auto up = [](double count) { return std::ceil(count / unit_of(count)) * unit_of(count); };
    const double top = high < 0.5 ? 0 : up(high);
    const double bottom = std::floor(low / unit_of(low)) * unit_of(low);
    // A range that starts at 0 is never narrowed, since it says that there may be none at all.
    return {std::llround(may_be_narrowed && bottom > 0 ? std::max(bottom, up(top / widest_range)) : bottom),
            std::llround(top)};
}

}  // namespace

Consequences consequences_of(const std::vector<ShakenPlace>& places, const VerdictBasis& basis) {
    Toll low;
    Toll high;
    bool is_confirmed = true;
    for (const auto& shaken : places) {
        // A finding moves the middle of a place's range. It gives no count, so the range stays as wide.
        const auto within_finding = [found = shaken.check.span()](double intensity) {
            return std::clamp(intensity, found.least, found.most);
        };
        const double reach = sigmas_of_range * std::hypot(shared_part_of_sigma * shaken.sigma, model_sigma);
        const double shortfall = basis.shortfall_at(*shaken.place);
        is_confirmed = is_confirmed && shortfall == 0;
        if (shaken.check.finding != DamageLevel::none) {
            low.add(*shaken.place, within_finding(shaken.intensity) - reach);
            high.add(*shaken.place, within_finding(shaken.intensity + shortfall) + reach);
        }
    }
    const auto range = [&](double Toll::*count) { return rounded_range(low.*count, high.*count, is_confirmed); };
    return {range(&Toll::injured), range(&Toll::without_shelter), range(&Toll::unusable_dwellings)};
}

Consequences consequences_in_romania(std::vector<ShakenPlace> places, const VerdictBasis& basis) {
    std::erase_if(places, [](const ShakenPlace& shaken) { return shaken.place->country != "RO"; });
    return consequences_of(places, basis);
}

BilingualText consequences_basis(const std::vector<ShakenPlace>& places) {
    const bool has_census =
        std::ranges::any_of(places, [](const ShakenPlace& one) { return one.place->buildings.has_value(); });
    const Phrase buildings =
        has_census ? Phrase{"recensământul clădirilor", "the census of buildings"}
                   : Phrase{"clădirile unui oraș și ale unui sat tipic", "a typical town's and village's buildings"};
    const Message text = message("consequences_basis", buildings);
    return in_each_language([&](Language language) { return text.in(language); });
}

Json to_json(const Consequences& consequences) {
    const auto range = [](CountRange counts) { return Json{{"low", counts.low}, {"high", counts.high}}; };
    return {{"injured", range(consequences.injured)},
            {"without_shelter", range(consequences.without_shelter)},
            {"unusable_dwellings", range(consequences.unusable_dwellings)}};
}

}  // namespace vshake
