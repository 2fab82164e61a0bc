#include "server/cli/map_summary.hpp"

#include <fmt/core.h>

#include "core/base/json.hpp"
#include "grid/products/common/wording.hpp"

namespace vshake {
namespace {

constexpr int max_rejections_shown = 10;

/// Many reports have no name, or share one, so only their position tells them apart.
std::string name_of_site(const Site& site) {
    return site.station ? site.label()
                        : fmt::format("{} at lon {:.4f}, lat {:.4f}", site.label().empty() ? "report" : site.label(),
                                      site.location.lon, site.location.lat);
}

std::string describe_rejections(const MapFit& fit) {
    std::string text;
    int count = 0;
    for (const auto& site : fit.sites) {
        if (const auto why = site.why_not_used(); why && ++count <= max_rejections_shown) {
            text += fmt::format("    {}: {}\n", name_of_site(site), why->reason);
        }
    }
    return count > max_rejections_shown
               ? text + fmt::format("    and {} more, in stations.geojson\n", count - max_rejections_shown)
               : text;
}

}  // namespace

std::string summarise(const MapFit& fit, const Json& info) {
    const Event& event = fit.inputs.event;
    const Json& summary = info.at("summary");
    const auto number = [&](const char* key) { return summary.at(key).get<double>(); };
    const int degree = summary.at("max_degree").get<int>();
    std::string text =
        fmt::format("{}: {}, {} km deep, {}\n", event.id,
                    event.magnitude ? fmt::format("{} {:.1f}", event.magnitude_type, *event.magnitude) : "no magnitude",
                    event.hypocentre.depth_km, format_time(event.time));
    text += fmt::format("  Highest intensity {} ({}) at lon {:.2f}, lat {:.2f}\n",
                        intensity_text(number("max_intensity"), degree, Language::english), roman_numeral(degree),
                        number("max_intensity_lon"), number("max_intensity_lat"));
    text += fmt::format("  Event term {:+.2f} degrees\n", info.at("event_term").get<double>());
    text += fmt::format("  Stations: {} used, {} rejected. Reports: {} used, {} rejected\n", number("stations_used"),
                        number("stations_rejected"), number("reports_used"), number("reports_rejected"));
    text += describe_rejections(fit);
    for (const auto& warning : fit.warnings) {
        text += fmt::format("  Warning: {}\n", warning.message);
    }
    return text;
}

}  // namespace vshake
