// The order of the elements is that of the CAP 1.2 schema, which fixes it.

#include "grid/products/cap_alert.hpp"

#include <fmt/format.h>
#include <ogr_geometry.h>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/domain/geodesy.hpp"
#include "grid/impact/impact.hpp"
#include "grid/impact/place_names.hpp"
#include "grid/numerics/gdal_support.hpp"
#include "grid/products/common/geojson_lines.hpp"
#include "grid/products/common/wording.hpp"
#include "grid/products/common/xml_document.hpp"

namespace vshake {
namespace {

constexpr int first_damaging_degree = 6;
constexpr double area_margin_deg = 0.01;
constexpr std::size_t max_counties_named = 10;
constexpr std::chrono::hours alert_lifetime{24};

struct AlertFacts {
    const MapLabel& label;
    const Region& region;
    Impact impact;
    double max_intensity = 0;
    int max_degree = 1;    ///< of the zones: max_intensity is rounded, and may have reached the next
    int alert_degree = 1;  ///< the same, by the basis of the verdicts
    bool is_observed = false;
    std::vector<std::string> polygons;
    Verdict verdict;
    std::string circle;  ///< in place of polygons, where the highest degree is too small a spot to have a zone

    bool is_cancelled() const { return label.status == MapStatus::cancelled; }
    /// The alert's area is where the map reaches this degree.
    int area_degree() const { return std::min(max_degree, first_damaging_degree); }
};

/// CAP allows neither Z nor a fraction.
std::string cap_time(UtcTime time) {
    return replaced(format_time(std::chrono::floor<std::chrono::seconds>(time)), "Z", "-00:00");
}

std::string cap_identifier(const Event& event, std::size_t version) {
    return fmt::format("vshake.{}.{}", event.id, version);
}

/// CAP polygons have no holes and should be short, so each is a simplified outline a little outside the zones.
std::vector<std::string> cap_polygons(const std::vector<Zone>& zones, int lowest_degree) {
    start_gdal();
    OGRMultiPolygon outlines;
    for (const auto& zone : zones) {
        for (std::size_t i = 0; i < zone.polygons.size() && zone.degree >= lowest_degree; ++i) {
            OGRLinearRing ring;
            for (const auto& location : zone.polygons[i].at(0)) {
                ring.addPoint(location.lon, location.lat);
            }
            OGRPolygon outline;
            outline.addRing(&ring);
            outlines.addGeometry(&outline);
        }
    }
    if (outlines.IsEmpty() != 0) {
        return {};
    }
    OGRGeometryUniquePtr area(outlines.UnionCascaded());
    area.reset(area ? area->Buffer(area_margin_deg, 2) : nullptr);
    area.reset(area ? OGRGeometryFactory::forceToMultiPolygon(area->SimplifyPreserveTopology(area_margin_deg))
                    : nullptr);
    require_gdal(area != nullptr, "outline the alert's area");
    std::vector<std::string> polygons;
    for (const auto* polygon : *area->toMultiPolygon()) {
        std::vector<std::string> points;
        for (const auto& point : *polygon->getExteriorRing()) {
            points.push_back(fmt::format("{:.4f},{:.4f}", point.getY(), point.getX()));
        }
        polygons.push_back(joined(points, " "));
    }
    return polygons;
}

void add_gravity(XmlElement info, const AlertFacts& facts) {
    const int degree = facts.alert_degree;
    if (facts.is_cancelled()) {
        info.add("urgency", "Past");
        info.add("severity", "Unknown");
        info.add("certainty", "Unlikely");
        return;
    }
    info.add("urgency", degree >= first_damaging_degree ? "Immediate" : "Past");
    info.add("severity", degree >= 8 ? "Extreme" : degree == 7 ? "Severe" : degree == 6 ? "Moderate" : "Minor");
    info.add("certainty", facts.is_observed || facts.label.status == MapStatus::reviewed ? "Observed" : "Likely");
}

std::string alert_description(const AlertFacts& facts, Language language) {
    std::vector<std::string> sentences;
    for (const auto& warning : facts.label.warnings) {
        sentences.push_back(warning.in(language));
    }
    // A warning that the event is not real, or not any more, goes before all else. So does one that the figures may be
    // far too low.
    auto at = stamp_of(facts.label, language).empty() ? sentences.begin() : sentences.begin() + !sentences.empty();
    at += std::ranges::count(facts.label.warnings, "verdict_unconfirmed", &Warning::code);
    std::string facts_text = origin_text(facts.label.event, language) + ". ";
    if (!facts.is_cancelled()) {
        facts_text += facts.verdict.found_at ? facts.verdict.text.in(language) + ' ' : "";
        facts_text += fmt::format(
            "{}: {} ({}). {}: {}. ", Phrase{"Intensitate maximă estimată", "Highest estimated intensity"}.in(language),
            roman_numeral(facts.max_degree), degree_text(facts.max_degree, language),
            Phrase{"Locuitori la intensitatea VI sau mai mare", "People at intensity VI or more"}.in(language),
            people_text(facts.impact.exposure.from(first_damaging_degree), language));
    }
    sentences.insert(at, replaced(facts_text, "..", ".") + version_text(facts.label, language) + '.');
    return joined(sentences, " ");
}

std::string area_description(const AlertFacts& facts, Language language) {
    std::vector<std::string> names;
    for (const auto& county : facts.impact.counties) {
        if (degree_of(county.max_intensity) >= facts.area_degree()) {
            names.push_back(name_abroad(language, county.name, county.country));
        }
    }
    if (names.size() > max_counties_named) {
        names.resize(max_counties_named);
        names.back() += Phrase{" și altele", " and others"}.in(language);
    }
    return fmt::format("{} {} {}{}{}", Phrase{"Intensitatea", "Intensity"}.in(language),
                       roman_numeral(facts.area_degree()), Phrase{"sau mai mare", "or more"}.in(language),
                       names.empty() ? "" : ": ", joined(names, ", "));
}

void add_parameters(XmlElement info, const AlertFacts& facts) {
    const auto add = [&](std::string_view name, const auto& value) {
        XmlElement parameter = info.add("parameter");
        parameter.add("valueName", name);
        parameter.add("value", fmt::to_string(value));
    };
    const Event& event = facts.label.event;
    add("EventID", event.id);
    if (event.magnitude) {
        add("Magnitude", *event.magnitude);
    }
    add("Latitude", event.hypocentre.location.lat);
    add("Longitude", event.hypocentre.location.lon);
    add("DepthKm", event.hypocentre.depth_km);
    add("MaxIntensityMSK", facts.max_intensity);
    add("MapVersion", facts.label.version);
    add("MapStatus", name_of(facts.label.status));
}

void add_info(XmlElement info, const AlertFacts& facts, Language language) {
    info.add("language", Phrase{"ro-RO", "en-GB"}.in(language));
    info.add("category", "Geo");
    info.add("event", Phrase{"Cutremur", "Earthquake"}.in(language));
    add_gravity(info, facts);
    info.add("onset", cap_time(facts.label.event.time));
    info.add("expires", cap_time(facts.label.created + alert_lifetime));
    if (!facts.region.issuer.empty()) {
        info.add("senderName", facts.region.issuer);
    }
    info.add("headline", shortened(title_of(facts.label, language), 155));
    info.add("description", alert_description(facts, language));
    add_parameters(info, facts);
    if (!facts.is_cancelled()) {
        XmlElement area = info.add("area");
        area.add("areaDesc", area_description(facts, language));
        for (const auto& polygon : facts.polygons) {
            area.add("polygon", polygon);
        }
        if (!facts.circle.empty()) {
            area.add("circle", facts.circle);
        }
    }
}

}  // namespace

std::string make_cap_alert(const PublishedMap& map, const Region& region) {
    const MapLabel& label = map.label();
    const Json& summary = map.info().at("summary");
    const Json basis = map.info().value("verdict_basis", Json());
    AlertFacts facts{label,
                     region,
                     map.impact_on(region.places),
                     summary.at("max_intensity").get<double>(),
                     summary.at("max_degree").get<int>(),
                     (basis.is_null() ? summary : basis).at("max_degree").get<int>(),
                     std::ranges::none_of(label.warnings, [](const Warning& warning) {
                         return means_no_observations(warning) || warning.code == "verdict_unconfirmed";
                     })};
    facts.verdict = verdict_of(facts.impact.places, map.verdict_basis());
    facts.polygons = cap_polygons(zones_of(map.read("zones.geojson")), facts.area_degree());
    if (facts.polygons.empty()) {
        facts.circle = fmt::format("{:.4f},{:.4f} {:.2f}", summary.at("max_intensity_lat").get<double>(),
                                   summary.at("max_intensity_lon").get<double>(),
                                   radians(map.lattice().step_deg()) * earth_radius_km);
    }
    std::vector<std::string> references;
    for (const auto sent : map.earlier_versions()) {
        references.push_back(fmt::format("{},{},{}", region.cap_sender,
                                         cap_identifier(label.event, references.size() + 1), cap_time(sent)));
    }

    XmlDocument document("alert", "urn:oasis:names:tc:emergency:cap:1.2");
    XmlElement alert = document.root();
    alert.add("identifier", cap_identifier(label.event, label.version));
    alert.add("sender", region.cap_sender);
    alert.add("sent", cap_time(label.created));
    const EventKind kind = label.event.kind;
    alert.add("status", kind == EventKind::actual ? "Actual" : kind == EventKind::exercise ? "Exercise" : "Test");
    alert.add("msgType", facts.is_cancelled() ? "Cancel" : references.empty() ? "Alert" : "Update");
    alert.add("scope", "Public");
    if (const std::string stamp = stamp_of(label, Language::english); !stamp.empty()) {
        alert.add("note", stamp + ": " + label.event.id);
    }
    if (!references.empty()) {
        alert.add("references", joined(references, " "));
    }
    alert.add("incidents", label.event.id);
    add_info(alert.add("info"), facts, Language::romanian);
    add_info(alert.add("info"), facts, Language::english);
    return document.text();
}

}  // namespace vshake
