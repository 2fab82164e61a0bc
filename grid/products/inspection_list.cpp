#include "grid/products/inspection_list.hpp"

#include "core/base/json.hpp"
#include "core/base/statistics.hpp"
#include "grid/impact/impact.hpp"

namespace vshake {
namespace {

struct Inspection {
    const Facility* facility = nullptr;
    bool is_on_map = false;
    /// Standard deviations above the deciding threshold. It still ranks where probabilities round to 0 or 1.
    double score = -std::numeric_limits<double>::infinity();
    Quantity decided_by = Quantity::intensity;
    double threshold = 0;
};

Estimate estimate_at(const Lattice& lattice, const Field& field, Location location) {
    return {interpolate(lattice, field.value, location), interpolate(lattice, field.sigma, location)};
}

/// The quantities rise and fall together, so the likeliest threshold stands for them all.
Inspection inspect(const Lattice& lattice, const std::function<const Field&(Quantity)>& field_of,
                   const Facility& facility) {
    Inspection inspection{&facility, lattice.pixel_bounds().contains(facility.location)};
    if (!inspection.is_on_map) {
        return inspection;
    }
    auto thresholds = facility.thresholds;
    if (thresholds.empty()) {
        thresholds[Quantity::intensity] = default_threshold_intensity;
    }
    for (const auto& [quantity, threshold] : thresholds) {
        const Estimate estimate = estimate_at(lattice, field_of(quantity), facility.location);
        const double excess =
            quantity == Quantity::intensity ? estimate.value - threshold : std::log(estimate.value / threshold);
        // Settings with no local scatter can leave a sigma of zero.
        if (const double score = excess / std::max(estimate.sigma, 1e-6); score >= inspection.score) {
            inspection = {&facility, true, score, quantity, threshold};
        }
    }
    return inspection;
}

Json inspection_json(const PublishedMap& map, const Inspection& inspection, std::size_t rank) {
    const Location location = inspection.facility->location;
    const LikelyIntensity likely = likely_intensity(map.lattice(), map.field(Quantity::intensity), location);
    Json json{{"rank", rank}};
    json.update(to_json(*inspection.facility));
    json["on_map"] = inspection.is_on_map;
    const auto add = [&](std::string_view key, Json value) {
        json[std::string(key)] = inspection.is_on_map ? std::move(value) : Json();
    };
    add("probability", rounded(normal_below(inspection.score), 4));
    add("decided_by", info_of(inspection.decided_by).value_name);
    add("threshold", inspection.threshold);
    add("intensity", likely.intensity);
    add("intensity_low", likely.low);
    add("intensity_high", likely.high);
    for (const auto peak : {Quantity::pga, Quantity::pgv}) {
        add(info_of(peak).value_name,
            rounded_to_digits(estimate_at(map.lattice(), map.field(peak), location).value, 3));
    }
    return json;
}

}  // namespace

double chance_past_threshold(const Lattice& lattice, const std::function<const Field&(Quantity)>& field_of,
                             const Facility& facility) {
    return normal_below(inspect(lattice, field_of, facility).score);
}

Json inspection_list(const PublishedMap& map, const std::vector<Facility>& facilities) {
    std::vector<Inspection> inspections;
    inspections.reserve(facilities.size());
    for (const auto& facility : facilities) {
        inspections.push_back(inspect(
            map.lattice(), [&](Quantity quantity) -> const Field& { return map.field(quantity); }, facility));
    }
    std::ranges::stable_sort(inspections, std::greater(), &Inspection::score);
    Json list = Json::array();
    for (const auto& inspection : inspections) {
        list.push_back(inspection_json(map, inspection, list.size() + 1));
    }
    Json json = to_json(map.label());
    json["facilities"] = std::move(list);
    return json;
}

std::string inspection_list_csv(const PublishedMap& map, const std::vector<Facility>& facilities, CsvStyle style) {
    // Each column, with the decimals that it has if it is a number.
    const std::vector<std::pair<std::string_view, int>> columns{
        {"rank", 0},           {"id", 0},          {"name", 0},
        {"type", 0},           {"lon", 5},         {"lat", 5},
        {"on_map", 0},         {"probability", 4}, {"decided_by", 0},
        {"threshold", 2},      {"intensity", 2},   {"intensity_low", 2},
        {"intensity_high", 2}, {"pga_cm_s2", 2},   {"pgv_cm_s", 3}};
    std::vector<std::string_view> headings;
    std::ranges::transform(columns, std::back_inserter(headings), [](const auto& column) { return column.first; });
    const auto details = detail_headings(facilities);
    Spreadsheet sheet(headings, map.label(), style, details);
    const Json list = inspection_list(map, facilities);
    for (const auto& entry : list.at("facilities")) {
        for (const auto& [key, decimals] : columns) {
            const Json& value = entry.at(std::string(key));
            if (value.is_number()) {
                sheet.number(value.get<double>(), decimals);
            } else {
                sheet.text(value.is_string() ? value.get<std::string>() : value.is_null() ? "" : value.dump());
            }
        }
        sheet.label();
        const Json own = entry.value("details", Json::object());
        for (const auto& heading : details) {
            sheet.text(own.value(heading, ""));
        }
        sheet.end_row();
    }
    return sheet.content();
}

}  // namespace vshake
