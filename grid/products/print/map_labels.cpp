#include "grid/products/print/map_labels.hpp"

#include <array>

#include "grid/impact/counties.hpp"
#include "grid/impact/impact.hpp"
#include "grid/impact/place_names.hpp"

namespace vshake {
namespace {

constexpr std::size_t towns_tried = 150;
constexpr std::size_t max_towns_named = 60;
constexpr std::size_t places_numbered = 5;
constexpr double town_spacing = 20;
constexpr std::int64_t bold_from_population = 500'000;
constexpr double widest_label = 90;
constexpr double numeral_search_step = 4;
constexpr double numeral_spacing = 230;

double gap_between(Point a, Point b) {
    return std::hypot(a.x - b.x, a.y - b.y);
}

bool is_free(const Box& box, const Box& frame, const std::vector<Box>& taken) {
    return frame.grown(-9).holds(box) && std::ranges::none_of(taken, [&](const Box& one) { return one.overlaps(box); });
}

/// The largest first, but a degree more of shaking counts as twice the people.
std::vector<const Place*> towns_by_interest(const MapView& view, const PublishedMap& map,
                                            const std::vector<Place>& places) {
    std::vector<std::pair<double, const Place*>> ranked;
    for (const auto& place : places) {
        if (view.bounds().contains(place.location)) {
            const double intensity = interpolate(map.lattice(), map.field(Quantity::intensity).value, place.location);
            ranked.emplace_back(std::log2(place.population + 1) + intensity, &place);
        }
    }
    std::ranges::stable_sort(ranked, std::greater(), [](const auto& one) { return one.first; });
    std::vector<const Place*> towns;
    for (std::size_t i = 0; i < std::min(ranked.size(), towns_tried); ++i) {
        towns.push_back(ranked[i].second);
    }
    return towns;
}

void name_towns(Canvas& canvas, const MapView& view, const std::vector<const Place*>& towns, std::vector<Box>& taken) {
    std::vector<Point> named;
    for (const Place* town : towns) {
        const Point at = view.point_of(town->location);
        const Box mark = Box{at.x, at.y}.grown(2);
        if (named.size() == max_towns_named || !is_free(mark, view.frame(), taken) ||
            std::ranges::any_of(named, [&](Point other) { return gap_between(at, other) < town_spacing; })) {
            continue;
        }
        const bool is_large = town->population >= bold_from_population;
        const TextStyle style{is_large ? 7.6 : 6.4, ink, is_large};
        const Box size = canvas.measure(widest_label, town->name, style);
        const std::array<Point, 4> corners{{{at.x + 3.5, at.y - size.height / 2},
                                            {at.x - 3.5 - size.width, at.y - size.height / 2},
                                            {at.x - size.width / 2, at.y - 2.5 - size.height},
                                            {at.x - size.width / 2, at.y + 2.5}}};
        for (const Point corner : corners) {
            if (const Box box{corner.x, corner.y, size.width, size.height}; is_free(box, view.frame(), taken)) {
                canvas.haloed_text(corner, town->name, style);
                draw_town_mark(canvas, at);
                taken.insert(taken.end(), {box.grown(1), mark});
                named.push_back(at);
                break;
            }
        }
    }
}

bool is_on_water(const Region& region, Location at) {
    return std::ranges::any_of(
        region.shapes, [&](const Shape& shape) { return shape.layer == "water" && is_inside(shape.lines, at); });
}

/// So that the map can be read in black and white. Each numeral lies wholly in its zone, near the zone's middle value.
void number_zones(Canvas& canvas, const MapView& view, const PublishedMap& map, const Region& region,
                  std::vector<Box>& taken) {
    const Raster& intensity = map.field(Quantity::intensity).value;
    const auto value_at = [&](Point at) { return interpolate(map.lattice(), intensity, view.location_of(at)); };
    const Box& frame = view.frame();
    std::map<int, std::vector<std::pair<double, Point>>> candidates;
    for (int row = 0; row * numeral_search_step < frame.height; ++row) {
        for (int column = 0; column * numeral_search_step < frame.width; ++column) {
            const Point at{frame.x + column * numeral_search_step, frame.y + row * numeral_search_step};
            const double value = value_at(at);
            const double off_centre = gap_between(at, frame.centre()) / frame.width;
            candidates[degree_of(value)].emplace_back(std::abs(value - degree_of(value)) + off_centre, at);
        }
    }
    const TextStyle style{9, ink, true, Align::centre};
    for (auto& [degree, points] : candidates) {
        std::ranges::stable_sort(points, {}, [](const auto& one) { return one.first; });
        const Box size = canvas.measure(widest_label, roman_numeral(degree), style);
        std::vector<Point> placed;
        for (const auto& candidate : points) {
            const Point at = candidate.second;
            const Box box = {at.x - size.width / 2 - 2, at.y - size.height / 2, size.width + 4, size.height};
            const auto is_in_zone = [&, zone = degree](Point corner) { return degree_of(value_at(corner)) == zone; };
            if (std::ranges::none_of(placed, [&](Point other) { return gap_between(at, other) < numeral_spacing; }) &&
                is_free(box.grown(1), frame, taken) && std::ranges::all_of(outline_of(box)[0], is_in_zone) &&
                !is_on_water(region, view.location_of(at))) {
                canvas.fill(outline_of(box), paper);
                canvas.stroke(outline_of(box), faint_ink, 0.4);
                canvas.text({at.x - widest_label / 2, box.y}, widest_label, roman_numeral(degree), style);
                taken.push_back(box);
                placed.push_back(at);
            }
        }
    }
}

}  // namespace

void draw_town_mark(Canvas& canvas, Point at) {
    canvas.fill(outline_of(Box{at.x, at.y}.grown(1.9)), paper);
    canvas.fill(outline_of(Box{at.x, at.y}.grown(1.4)), ink);
}

void draw_map_labels(Canvas& canvas, const MapView& view, const PublishedMap& map, const Region& region,
                     std::vector<Box> taken, Language language) {
    auto places = region.county_code.empty() ? towns_of(region.places) : region.places;
    for (auto& place : places) {
        place.name = name_in(language, place.name, place.country);
    }
    auto towns = towns_by_interest(view, map, places);
    if (!region.county_code.empty()) {
        // A county's first places bear the numbers of its list, and are named before any other.
        const Impact impact = map.impact_on(places);
        for (const auto& first : first_by_priority(impact.places, places_numbered)) {
            places.at(first.place - places.data()).name.insert(0, std::to_string(first.priority) + ". ");
            std::erase(towns, first.place);
            towns.insert(towns.begin() + std::min<std::ptrdiff_t>(first.priority - 1, std::ssize(towns)), first.place);
        }
    }
    name_towns(canvas, view, towns, taken);
    number_zones(canvas, view, map, region, taken);
}

}  // namespace vshake
