#include "grid/products/common/wording.hpp"

#include <fmt/format.h>
#include <glib.h>

#include <array>
#include <map>
#include <memory>
#include <mutex>

#include "core/base/text.hpp"
#include "core/domain/quantity.hpp"
#include "grid/impact/casualties.hpp"

namespace vshake {
namespace {

struct LocalTime {
    std::chrono::year_month_day date;
    std::chrono::hh_mm_ss<std::chrono::seconds> clock;
    bool is_utc = false;  // the machine has no time zone data
};

LocalTime in_romania(UtcTime time) {
    // GLib takes many milliseconds to read a zone, so it is kept. It is read again hourly, in case tzdata was updated.
    static std::mutex mutex;
    static std::unique_ptr<GTimeZone, decltype(&g_time_zone_unref)> zone(nullptr, g_time_zone_unref);
    static std::chrono::steady_clock::time_point read_at;
    const std::lock_guard lock(mutex);
    if (!zone || std::chrono::steady_clock::now() - read_at > std::chrono::hours(1)) {
        zone.reset();  // GLib would otherwise hand the same one back
        zone.reset(g_time_zone_new_identifier("Europe/Bucharest"));
        read_at = std::chrono::steady_clock::now();
    }
    auto local = std::chrono::floor<std::chrono::seconds>(time);
    if (zone) {
        const int interval =
            g_time_zone_find_interval(zone.get(), G_TIME_TYPE_UNIVERSAL, local.time_since_epoch().count());
        local += std::chrono::seconds(g_time_zone_get_offset(zone.get(), interval));
    }
    const auto day = std::chrono::floor<std::chrono::days>(local);
    return {day, std::chrono::hh_mm_ss(local - day), !zone};
}

std::string month_name(std::chrono::year_month_day date, Language language) {
    static constexpr std::array<Phrase, 12> months{{{"ianuarie", "January"},
                                                    {"februarie", "February"},
                                                    {"martie", "March"},
                                                    {"aprilie", "April"},
                                                    {"mai", "May"},
                                                    {"iunie", "June"},
                                                    {"iulie", "July"},
                                                    {"august", "August"},
                                                    {"septembrie", "September"},
                                                    {"octombrie", "October"},
                                                    {"noiembrie", "November"},
                                                    {"decembrie", "December"}}};
    return months.at(static_cast<unsigned>(date.month()) - 1).in(language);
}

}  // namespace

std::string stamp_of(const MapLabel& label, Language language) {
    std::vector<std::string> words;
    if (label.status == MapStatus::cancelled) {
        words.push_back(Phrase{"ANULAT", "CANCELLED"}.in(language));
    }
    if (label.event.kind == EventKind::exercise) {
        words.push_back(Phrase{"EXERCIȚIU", "EXERCISE"}.in(language));
    } else if (label.event.kind == EventKind::scenario) {
        words.push_back(Phrase{"SCENARIU", "SCENARIO"}.in(language));
    }
    return joined(words, ", ");
}

std::string title_of(const MapLabel& label, Language language) {
    const Event& event = label.event;
    const std::string stamp = stamp_of(label, language);
    std::string title = (stamp.empty() ? "" : stamp + ": ") + Phrase{"Cutremur", "Earthquake"}.in(language);
    if (event.magnitude) {
        title +=
            Phrase{" cu magnitudinea ", " of magnitude "}.in(language) + decimal_text(*event.magnitude, 1, language);
    }
    return event.place.empty() ? title : title + ", " + event.place;
}

std::string version_text(const MapLabel& label, Language language) {
    const Phrase status = label.status == MapStatus::cancelled ? Phrase{"anulată", "cancelled"}
                          : label.status == MapStatus::reviewed
                              ? Phrase{"verificată", "reviewed"}
                              : Phrase{"automată, neverificată", "automatic, not reviewed"};
    return fmt::format("{} {}, {}", Phrase{"Versiunea", "Version"}.in(language), label.version, status.in(language));
}

std::string origin_text(const Event& event, Language language) {
    const Location at = event.hypocentre.location;
    const std::string utc = format_time(event.time);
    return fmt::format("{} ({} UTC) · {}° {}, {}° {} · {} {} km", local_time_text(event.time, language),
                       utc.substr(utc.find('T') + 1, 8), decimal_text(std::abs(at.lat), 2, language),
                       at.lat < 0 ? "S" : "N", decimal_text(std::abs(at.lon), 2, language),
                       at.lon < 0 ? Phrase{"V", "W"}.in(language) : "E", Phrase{"adâncime", "depth"}.in(language),
                       decimal_text(event.hypocentre.depth_km, 0, language));
}

std::string summary_line(const MapLabel& label) {
    std::string line = fmt::format("Event {} ({}), version {} ({}).", label.event.id, name_of(label.event.kind),
                                   label.version, name_of(label.status));
    for (const auto& warning : label.warnings) {
        line += (&warning == label.warnings.data() ? " Warnings: " : " ") + warning.code;
    }
    return line;
}

std::string action_text(const BilingualText& action, Language language) {
    return Phrase{"Instrucțiunea instituției: ", "The agency's instruction: "}.in(language) + action.in(language);
}

std::array<std::pair<std::string, std::string>, 3> consequence_texts(const Consequences& consequences,
                                                                     Language language) {
    const auto line = [&](const Phrase& name, CountRange range) {
        const std::string start =
            range.low == 0 ? Phrase{"până la ", "up to "}.in(language) : people_text(range.low, language) + " – ";
        return std::pair(name.in(language), range.high == 0 ? Phrase{"nu se așteaptă", "none expected"}.in(language)
                                                            : start + people_text(range.high, language));
    };
    return {line({"Răniți", "Injured"}, consequences.injured),
            line({"Persoane fără adăpost", "People without shelter"}, consequences.without_shelter),
            line({"Locuințe inutilizabile", "Unusable dwellings"}, consequences.unusable_dwellings)};
}

std::string casualty_caveat_text(Language language) {
    return Phrase{
        "Estimare orientativă, după câteva cutremure din trecut (modelul USGS PAGER, reajustat pe hărțile vshake). Nu "
        "ține "
        "seama de clădirile de azi sau de ora din zi și poate greși de zece ori sau mai mult. Nu este un bilanț al "
        "victimelor.",
        casualty_caveat}
        .in(language);
}

std::string degree_text(int degree, Language language) {
    static constexpr std::array<Phrase, 12> words{{{"nesimțit", "not felt"},
                                                   {"abia simțit", "barely felt"},
                                                   {"slab", "weak"},
                                                   {"moderat", "widely felt"},
                                                   {"destul de puternic", "fairly strong"},
                                                   {"puternic, avarii\u00A0ușoare", "strong, slight\u00A0damage"},
                                                   {"foarte puternic, avarii", "very strong, damage"},
                                                   {"avarii grave", "heavy damage"},
                                                   {"distrugător", "destructive"},
                                                   {"devastator", "devastating"},
                                                   {"catastrofal", "catastrophic"},
                                                   {"distrugere totală", "total destruction"}}};
    return words.at(degree - 1).in(language);
}

std::string places_credit(const Region& region, Language language) {
    if (!region.places_source.empty()) {
        return region.places_source;
    }
    return (region.has_own_places ? Phrase{"datele operatorului", "the operator's data"}
                                  : Phrase{"GeoNames (CC BY 4.0), ajustate", "GeoNames (CC BY 4.0), adjusted"})
        .in(language);
}

std::string population_note(const Region& region, Language language) {
    if (!region.county_code.empty()) {
        return Phrase{"Sunt numărați doar locuitorii acestui județ, fiecare UAT într-un singur punct.",
                      "Only this county's people are counted, each commune at one point."}
            .in(language);
    }
    const Phrase covered{"Locuitorii sunt numărați pe toată harta, în toate țările.",
                         "People are counted over the whole map, in every country."};
    const Phrase missed{" În afara României lipsește o mare parte din populația rurală.",
                        " Outside Romania, much of the rural population is missing."};
    return covered.in(language) +
           (places_credit(region, language).find("GeoNames") == std::string::npos ? "" : missed.in(language));
}

std::string decimal_text(double value, int decimals, Language language) {
    const std::string text = fmt::format("{:.{}f}", value, decimals);
    return language == Language::romanian ? replaced(text, ".", ",") : text;
}

std::string intensity_text(double intensity, int degree, Language language) {
    return decimal_text(std::min(intensity, degree + 0.4), 1, language);
}

std::string intensity_text(double intensity, Language language) {
    return intensity_text(intensity, degree_of(intensity), language);
}

std::string people_text(std::int64_t people, Language language) {
    if (people >= 999'500) {
        return decimal_text(static_cast<double>(people) / 1e6, 1, language) + Phrase{" mil.", " M"}.in(language);
    }
    const std::int64_t unit = people >= 10'000 ? 1000 : people >= 1000 ? 100 : 1;
    const std::int64_t shown = (people + unit / 2) / unit * unit;
    return shown < 1000 ? fmt::to_string(shown)
                        : fmt::format("{}{}{:03}", shown / 1000, Phrase{".", ","}.in(language), shown % 1000);
}

std::string local_time_text(UtcTime time, Language language) {
    const LocalTime local = in_romania(time);
    return fmt::format("{} {} {}, {:02}:{:02}:{:02} {}", static_cast<unsigned>(local.date.day()),
                       month_name(local.date, language), static_cast<int>(local.date.year()),
                       local.clock.hours().count(), local.clock.minutes().count(), local.clock.seconds().count(),
                       local.is_utc ? "UTC" : Phrase{"ora României", "Romanian time"}.in(language));
}

std::string short_time_text(UtcTime time, UtcTime read_at, Language language) {
    const LocalTime local = in_romania(time);
    std::string text;
    if (local.date != in_romania(read_at).date) {
        text = fmt::format("{} {:.3} ", static_cast<unsigned>(local.date.day()), month_name(local.date, language));
    }
    if (std::chrono::abs(read_at - time) > std::chrono::days(2)) {
        text += fmt::format("{} ", static_cast<int>(local.date.year()));
    }
    return text + fmt::format("{:02}:{:02}{}", local.clock.hours().count(), local.clock.minutes().count(),
                              local.is_utc ? " UTC" : "");
}

std::string in_ascii(const std::string& text) {
    const std::unique_ptr<char, decltype(&g_free)> plain(
        g_str_to_ascii(replaced(replaced(text, "²", "2"), "≥", ">=").c_str(), "C"), g_free);
    return plain.get();
}

}  // namespace vshake
