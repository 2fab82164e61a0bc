#include "grid/products/print/map_figure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "core/domain/geodesy.hpp"
#include "grid/impact/counties.hpp"
#include "grid/products/common/geojson_lines.hpp"
#include "grid/products/print/map_labels.hpp"
#include "grid/products/print/map_view.hpp"

namespace vshake {
namespace {

constexpr Colour sea = Colour::of(0xdde5ec);
constexpr Colour river_blue = Colour::of(0x4f86b8);
constexpr Colour county_grey = Colour::of(0x7d838a);
constexpr double star_radius = 7.5;
constexpr double narrowest_view_km = 250;

/// `inner` is the radius of every other corner, as a share: 1 gives a regular polygon. The first side comes twice, so
/// that an outline has no gap.
Path pointed_shape(Point centre, double radius, int corners, double inner = 1) {
    Path path(1);
    for (int i = 0; i <= corners + 1; ++i) {
        const double reach = radius * (i % 2 == 0 ? 1 : inner);
        const double angle = radians(360.0 * i / corners);
        path[0].push_back({centre.x + reach * std::sin(angle), centre.y - reach * std::cos(angle)});
    }
    return path;
}

void draw_symbol(Canvas& canvas, const Path& path, Colour inside, Colour edge, double width) {
    canvas.fill(path, inside);
    canvas.stroke(path, edge, width);
}

void draw_epicentre(Canvas& canvas, Point at, double radius) {
    draw_symbol(canvas, pointed_shape(at, radius, 10, 0.42), ink, paper, 0.7);
}

void draw_site(Canvas& canvas, Point at, const MappedSite& site) {
    if (!site.is_used) {
        const double arm = site.is_station ? 2 : 1.4;
        canvas.stroke({{{at.x - arm, at.y - arm}, {at.x + arm, at.y + arm}},
                       {{at.x - arm, at.y + arm}, {at.x + arm, at.y - arm}}},
                      ink, arm / 3);
        return;
    }
    const Colour colour = site.intensity ? zone_colour(degree_of(*site.intensity)) : paper;
    if (site.is_station) {
        draw_symbol(canvas, pointed_shape(at, 3.4, 3), colour, ink, 0.5);
    } else {
        draw_symbol(canvas, pointed_shape(at, 1.4, 12), colour, faint_ink, 0.25);
    }
}

/// Stations go over reports. A symbol that an earlier one would hide is left out.
void draw_sites(Canvas& canvas, const MapView& view, std::vector<MappedSite> sites) {
    std::ranges::stable_sort(sites, {}, &MappedSite::is_station);
    std::set<std::tuple<long, long, bool, bool>> taken;
    for (const auto& site : sites) {
        const Point at = view.point_of(site.location);
        if (view.frame().holds({at.x, at.y}) &&
            taken.emplace(std::lround(at.x / 2), std::lround(at.y / 2), site.is_station, site.is_used).second) {
            draw_site(canvas, at, site);
        }
    }
}

/// Closes in on a small earthquake, as far as keeps the four highest degrees that were felt in view.
MapView view_of(const Box& frame, const PublishedMap& map, const std::vector<Zone>& zones) {
    const Location epicentre = map.label().event.hypocentre.location;
    const MapView widest(frame, map.lattice().pixel_bounds(), epicentre);
    const Point centre = widest.point_of(epicentre);
    double share = narrowest_view_km * widest.points_per_km() / frame.width;
    for (const auto& zone : zones) {
        for (std::size_t i = 0; i < zone.polygons.size() && zone.degree >= std::max(2, zones.back().degree - 3); ++i) {
            for (const auto& corner : zone.polygons[i].at(0)) {
                const Point at = widest.point_of(corner);
                share = std::max({share, 2.2 * std::abs(at.x - centre.x) / frame.width,
                                  2.2 * std::abs(at.y - centre.y) / frame.height});
            }
        }
    }
    return {frame, map.lattice().pixel_bounds(), epicentre, 1 / std::min(share, 1.0)};
}

/// Closes in on a county, with a margin for the names.
MapView county_view(const Box& frame, const PublishedMap& map, const Region& region) {
    constexpr double margin_deg = 0.07;
    std::vector<const Place*> places;
    std::ranges::transform(region.places, std::back_inserter(places), [](const Place& place) { return &place; });
    const Bounds county = bounds_of(places);
    const Location centre{(county.west + county.east) / 2, (county.south + county.north) / 2};
    const Bounds widest = MapView(frame, map.lattice().pixel_bounds(), centre).bounds();
    const double zoom = std::min((widest.east - widest.west) / (county.east - county.west + 2 * margin_deg),
                                 (widest.north - widest.south) / (county.north - county.south + 2 * margin_deg));
    return {frame, map.lattice().pixel_bounds(), centre, std::max(zoom, 1.0)};
}

/// Draws the communes where the region has their outlines, and otherwise the county's rough border.
void draw_county(Canvas& canvas, const MapView& view, const Region& region) {
    bool has_outlines = false;
    for (const auto& place : region.places) {
        for (const auto& polygon : place.outline) {
            canvas.stroke(view.path_of(polygon), ink, 0.4);
            has_outlines = true;
        }
    }
    for (const auto& shape : region.shapes) {
        if (!has_outlines && shape.layer == "county" && find_county(shape.name) == find_county(region.county_code)) {
            canvas.stroke(view.path_of(shape.lines), ink, 1.4);
        }
    }
}

void draw_ground(Canvas& canvas, const MapView& view, const std::vector<Zone>& zones, const Region& region) {
    for (const auto& zone : zones) {
        for (const auto& polygon : zone.polygons) {
            canvas.fill(view.path_of(polygon), zone_colour(zone.degree));
            canvas.stroke(view.path_of(polygon), blend(zone_colour(zone.degree), ink, 0.25), 0.35);
        }
    }
    const auto each = [&](std::string_view layer, const auto& draw) {
        for (const auto& shape : region.shapes) {
            if (shape.layer == layer) {
                draw(view.path_of(shape.lines));
            }
        }
    };
    each("county", [&](const Path& path) { canvas.stroke(path, county_grey, 0.35); });
    each("river", [&](const Path& path) { canvas.stroke(path, river_blue, 0.45); });
    each("country", [&](const Path& path) { canvas.stroke(path, Colour::of(0x3a4048), 0.8); });
    each("water", [&](const Path& path) { draw_symbol(canvas, path, sea, river_blue, 0.4); });
}

void draw_source(Canvas& canvas, const MapView& view, const Event& event) {
    if (event.rupture) {
        for (const auto& corners : quadrilaterals_of(*event.rupture, event.hypocentre)) {
            const Line outline{corners[0].location, corners[1].location, corners[2].location, corners[3].location,
                               corners[0].location};
            canvas.stroke(view.path_of({outline}), ink, 0.9, true);
        }
    }
    draw_epicentre(canvas, view.point_of(event.hypocentre.location), star_radius);
}

/// Returns the room that it takes.
Box draw_scale_bar(Canvas& canvas, const MapView& view) {
    const double quarter_km = view.frame().width / 4 / view.points_per_km();
    const double decade = std::pow(10.0, std::floor(std::log10(quarter_km)));
    const double km = decade * (quarter_km >= 5 * decade ? 5 : quarter_km >= 2 * decade ? 2 : 1);
    const Box bar{view.frame().x + 14, view.frame().bottom() - 20, km * view.points_per_km(), 3};
    canvas.fill(outline_of(bar), paper);
    canvas.fill(outline_of({bar.x, bar.y, bar.width / 2, bar.height}), ink);
    canvas.stroke(outline_of(bar), ink, 0.5);
    canvas.haloed_text({bar.x - 2, bar.y - 9.5}, "0", {6.5});
    canvas.haloed_text({bar.right() - 8, bar.y - 9.5}, fmt::format("{:g} km", km), {6.5});
    return {bar.x - 4, bar.y - 10, bar.width + 26, 16};
}

void draw_ticks(Canvas& canvas, const MapView& view, Language language) {
    const Box& frame = view.frame();
    const Bounds bounds = view.bounds();
    const int step = 1 + static_cast<int>((bounds.east - bounds.west) / 8);
    const TextStyle style{5.5, faint_ink};
    const auto tick = [&](Point from, Point to, Point corner, int degrees, const Phrase& positive,
                          const Phrase& negative) {
        if (degrees % step == 0) {
            canvas.stroke({{from, to}}, ink, 0.5);
            canvas.haloed_text(
                corner, fmt::format("{}°{}", std::abs(degrees), (degrees < 0 ? negative : positive).in(language)),
                style);
        }
    };
    for (auto lon = static_cast<int>(std::ceil(bounds.west)); lon <= bounds.east; ++lon) {
        const double x = view.point_of({static_cast<double>(lon), bounds.south}).x;
        tick({x, frame.bottom()}, {x, frame.bottom() - 4}, {x + 2, frame.bottom() - 8}, lon, {"E", "E"}, {"V", "W"});
    }
    for (auto lat = static_cast<int>(std::ceil(bounds.south)); lat <= bounds.north; ++lat) {
        const double y = view.point_of({bounds.east, static_cast<double>(lat)}).y;
        tick({frame.right(), y}, {frame.right() - 4, y}, {frame.right() - 20, y - 3.3}, lat, {"N", "N"}, {"S", "S"});
    }
}

}  // namespace

Colour zone_colour(int degree) {
    constexpr std::array<std::uint32_t, 10> colours{0xffffff, 0xf3f4ff, 0xe2f2ff, 0xc9f5f7, 0xb4f2bd,
                                                    0xf0d232, 0xf7a833, 0xee7422, 0xdc2f28, 0x960000};
    return Colour::of(colours.at(std::clamp(degree, 1, 10) - 1));
}

double full_map_height(const Lattice& lattice, double width) {
    return width * MapView::height_per_width(lattice.pixel_bounds());
}

void draw_map(Canvas& canvas, const Box& frame, const PublishedMap& map, const Region& region, Language language) {
    const Event& event = map.label().event;
    const auto zones = zones_of(map.read("zones.geojson"));
    const MapView view = region.county_code.empty() ? view_of(frame, map, zones) : county_view(frame, map, region);
    canvas.within(frame, [&] {
        draw_ground(canvas, view, zones, region);
        if (!region.county_code.empty()) {
            draw_county(canvas, view, region);
        }
        draw_sites(canvas, view, mapped_sites_of(map.read("stations.geojson")));
        draw_ticks(canvas, view, language);
        const Point epicentre = view.point_of(event.hypocentre.location);
        draw_map_labels(canvas, view, map, region,
                        {draw_scale_bar(canvas, view), Box{epicentre.x, epicentre.y}.grown(star_radius)}, language);
        draw_source(canvas, view, event);
        if (const std::string stamp = stamp_of(map.label(), language); !stamp.empty()) {
            const double size = std::min(frame.height * 1.8, frame.width) / static_cast<double>(stamp.size());
            canvas.slanted_text(frame.centre(), stamp, {size}, 0.22);
        }
    });
    canvas.stroke(outline_of(frame), ink, 0.7);
}

void draw_symbol_key(Canvas& canvas, Point corner, const PublishedMap& map, Language language) {
    const auto entry = [&](const std::string& words, const std::function<void(Point)>& draw) {
        const TextStyle style{6.8};
        draw({corner.x + 5, corner.y + 4.3});
        canvas.text({corner.x + 12, corner.y}, 200, words, style);
        corner.x += canvas.measure(200, words, style).width + 22;
    };
    entry(Phrase{"epicentru", "epicentre"}.in(language), [&](Point at) { draw_epicentre(canvas, at, 6); });
    if (map.label().event.rupture) {
        entry(Phrase{"ruptura", "rupture"}.in(language), [&](Point at) {
            canvas.stroke(outline_of({at.x - 4.5, at.y - 3, 9, 6}), ink, 0.8, true);
        });
    }
    entry(Phrase{"localitate", "town"}.in(language), [&](Point at) { draw_town_mark(canvas, at); });
    const auto sites = mapped_sites_of(map.read("stations.geojson"));
    const auto sites_entry = [&](const Phrase& words, bool is_station, bool is_used) {
        const auto count = std::ranges::count_if(sites, [&](const MappedSite& site) {
            return site.is_used == is_used && (!is_used || site.is_station == is_station);
        });
        if (count > 0) {
            entry(fmt::format("{} ({})", words.in(language), count), [&](Point at) {
                draw_site(canvas, at, {"", {}, is_station, is_used});
            });
        }
    };
    sites_entry({"stații seismice", "seismic stations"}, true, true);
    sites_entry({"intensități observate", "observed intensities"}, false, true);
    sites_entry({"date nefolosite", "not used"}, true, false);
}

}  // namespace vshake
