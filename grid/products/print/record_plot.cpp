#include "grid/products/print/record_plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/base/text.hpp"
#include "core/records/series.hpp"
#include "grid/products/common/canvas.hpp"

namespace vshake {
namespace {

constexpr double plot_width = 720;
constexpr double plot_margin = 52;
constexpr double trace_pitch = 96;
constexpr Colour rule_ink = Colour::of(0xdde1e6);
/// Okabe and Ito's, which the colour-blind can tell apart.
constexpr std::array curve_inks{Colour::of(0x0072b2), Colour::of(0xd55e00), Colour::of(0x009e73),
                                Colour::of(0xcc79a7), Colour::of(0xe69f00), Colour::of(0x56b4e9)};

struct PlotAxis {
    double min;
    double max;
    std::vector<double> ticks;
    bool is_logarithmic = false;

    double share(double value) const {
        return is_logarithmic ? std::log(value / min) / std::log(max / min) : (value - min) / (max - min);
    }
};

/// Chooses the ticks of an axis: at most `most` steps of 1, 2 or 5 times a power of ten.
PlotAxis linear_axis(double min, double max, double most) {
    const double decade = std::pow(10, std::floor(std::log10((max - min) / most)));
    const double rough = (max - min) / most / decade;
    const double step = decade * (rough <= 1 ? 1 : rough <= 2 ? 2 : rough <= 5 ? 5 : 10);
    PlotAxis axis{min, max};
    for (auto tick = std::llround(std::ceil(min / step)); static_cast<double>(tick) * step <= max; ++tick) {
        axis.ticks.push_back(static_cast<double>(tick) * step);
    }
    return axis;
}

struct PlotPanel {
    Box box;
    PlotAxis x;
    PlotAxis y;

    Point at(double x_value, double y_value) const {
        return {box.x + box.width * x.share(x_value), box.bottom() - box.height * y.share(y_value)};
    }

    void draw_axes(Canvas& canvas, const std::string& title, const std::string& x_title) const {
        canvas.text({box.x, box.y - 14}, box.width, title, {9, ink, true});
        for (const double tick : x.ticks) {
            canvas.stroke({{at(tick, y.min), at(tick, y.max)}}, rule_ink, 0.5);
            if (!x_title.empty()) {
                canvas.text({at(tick, y.min).x - 20, box.bottom() + 3}, 40, fmt::format("{:g}", tick),
                            {8, faint_ink, false, Align::centre});
            }
        }
        for (const double tick : y.ticks) {
            canvas.stroke({{at(x.min, tick), at(x.max, tick)}}, rule_ink, 0.5);
            canvas.text({box.x - 48, at(x.min, tick).y - 5}, 44, fmt::format("{:g}", tick),
                        {8, faint_ink, false, Align::right});
        }
        canvas.stroke(outline_of(box), faint_ink, 0.6);
        canvas.text({box.x, box.bottom() + 14}, box.width, x_title, {8, faint_ink, false, Align::centre});
    }

    /// With its name in the corner, on the line that its number gives.
    void draw_curve(Canvas& canvas, const std::vector<Point>& points, std::size_t number,
                    const std::string& name) const {
        canvas.within(box, [&] { canvas.stroke({points}, curve_inks.at(number), 1.2); });
        canvas.text({box.right() - 104, box.y + 3 + 11 * static_cast<double>(number)}, 100, name,
                    {8.5, curve_inks.at(number), true, Align::right});
    }
};

using SoundComponents = std::vector<const Component*>;

void draw_traces(Canvas& canvas, const SoundComponents& components, double top) {
    double length_s = 0;
    double peak = 0;
    for (const Component* component : components) {
        length_s = std::max(length_s, component->measures->length_s);
        peak = std::max(peak, component->measures->pga_cm_s2);
    }
    for (std::size_t number = 0; number < components.size(); ++number) {
        const Measures& measures = *components[number]->measures;
        const PlotPanel panel{{plot_margin, top + trace_pitch * static_cast<double>(number),
                               plot_width - plot_margin - 20, trace_pitch - 22},
                              linear_axis(0, length_s, 12),
                              linear_axis(-1.08 * peak, 1.08 * peak, 6)};
        const Point corner = panel.at(measures.d5_at_s, panel.y.max);
        canvas.fill(outline_of({corner.x, corner.y, panel.box.width * measures.d5_95_s / length_s, panel.box.height}),
                    Colour::of(0xf1f3f5));
        panel.draw_axes(
            canvas,
            fmt::format("{}   PGA {:.4g} cm/s²   PGV {:.3g} cm/s   D5-95 {:.1f} s", components[number]->header.name,
                        measures.pga_cm_s2, measures.pgv_cm_s, measures.d5_95_s),
            number + 1 == components.size() ? "Seconds from the first sample; D5-95 is shaded" : "");
        std::vector<Point> outline;
        const Envelope& envelope = measures.envelope;
        const auto time_s = [&](std::size_t bin) {
            return std::min(length_s, (static_cast<double>(bin) + 0.5) * envelope.step_s);
        };
        for (std::size_t bin = 0; bin < envelope.max_cm_s2.size(); ++bin) {
            outline.push_back(panel.at(time_s(bin), envelope.max_cm_s2[bin]));
        }
        for (std::size_t bin = envelope.min_cm_s2.size(); bin-- > 0;) {
            outline.push_back(panel.at(time_s(bin), envelope.min_cm_s2[bin]));
        }
        canvas.fill({outline}, curve_inks.at(number));
        canvas.stroke({outline}, curve_inks.at(number), 0.5);
    }
}

void draw_response_spectra(Canvas& canvas, const SoundComponents& components, const Box& box) {
    double peak = 0;
    for (const Component* component : components) {
        peak = std::max(peak, peak_of(component->measures->spectra.psa_cm_s2));
    }
    const PlotPanel panel{box, {0.05, 8, {0.05, 0.1, 0.2, 0.5, 1, 2, 5}, true}, linear_axis(0, 1.1 * peak, 8)};
    panel.draw_axes(canvas, "Pseudo-acceleration, cm/s², 5 % damped", "Period, s");
    for (std::size_t number = 0; number < components.size(); ++number) {
        const auto& psa_cm_s2 = components[number]->measures->spectra.psa_cm_s2;
        std::vector<Point> points;
        for (std::size_t i = 0; i < psa_cm_s2.size(); ++i) {
            points.push_back(panel.at(1 / spectrum_frequencies_hz()[i], psa_cm_s2[i]));
        }
        panel.draw_curve(canvas, points, number, components[number]->header.name);
    }
}

void draw_intensity_spectra(Canvas& canvas, const IntensityKinematics& kinematics, const std::string& of_what,
                            const sandi_2017::Scale& scale, const Box& box) {
    const double j_s = scale.intensity(kinematics.q_s, sandi_2017::j_s_global);
    const PlotPanel panel{
        box, {0.25, 16, {0.25, 0.5, 1, 2, 4, 8, 16}, true}, linear_axis(std::round(j_s) - 5, std::round(j_s) + 3, 8)};
    panel.draw_axes(canvas, "Intensity in octave bands, " + of_what, "Frequency, Hz; the dashed line is J_S");
    canvas.stroke({{panel.at(panel.x.min, j_s), panel.at(panel.x.max, j_s)}}, faint_ink, 0.8, true);
    for (std::size_t number = 0; number < spectral_intensities.size(); ++number) {
        const SpectralIntensity& kind = spectral_intensities.at(number);
        std::vector<Point> steps;
        for (int band = 0; band < sandi_2017::octave_bands; ++band) {
            if (const double q = band_average(kinematics.*kind.q, band, 1); q > 0) {
                for (const int limit : {band, band + 1}) {
                    steps.push_back(panel.at(std::ldexp(panel.x.min, limit), scale.intensity(q, kind.free_term)));
                }
            }
        }
        panel.draw_curve(canvas, steps, number, kind.name);
    }
}

std::string summary_of_station(const MeasuredStation& measured, const sandi_2017::Scale& scale) {
    if (!measured.kinematics) {
        return "No values for the station: " + measured.station.fault;
    }
    const IntensityKinematics& kinematics = *measured.kinematics;
    return fmt::format(
        "Horizontals:  J_S {:.2f}   J_A {:.2f}   (base {:g})   intensity from the peaks {:.2f}   corner period {:.2f} "
        "s",
        *measured.station.j_s, scale.intensity(kinematics.q_a, sandi_2017::j_a_global), scale.log_base,
        intensity_from_peaks(*measured.station.motion[Quantity::pga], *measured.station.motion[Quantity::pgv]),
        sandi_2017::corner_period_s(kinematics.peak_acceleration_m_s2, kinematics.peak_velocity_m_s));
}

}  // namespace

std::string make_record_plot(const MeasuredStation& measured, const sandi_2017::Scale& scale) {
    SoundComponents components;
    auto notes = warnings_of(measured);
    for (const auto& component : measured.components) {
        if (component.fault) {
            notes.insert(notes.begin(),
                         fmt::format("{} is refused: it {}", component.header.name, component.fault->message));
        } else if (components.size() < curve_inks.size()) {
            components.push_back(&component);
        } else {
            notes.push_back(component.header.name + " is not drawn");
        }
    }
    constexpr double traces_top = 74;
    constexpr double spectrum_width = (plot_width - 2 * plot_margin - 20) / 2;
    const Box response{plot_margin, traces_top + trace_pitch * static_cast<double>(components.size()) + 30,
                       spectrum_width, 200};
    Canvas canvas = Canvas::image(plot_width, response.bottom() + (notes.empty() ? 36 : 84), 2);
    canvas.fill(outline_of({0, 0, plot_width, response.bottom() + 84}), paper);
    const Station& station = measured.station;
    const auto start = components.at(0)->measures->start;
    canvas.text({plot_margin, 12}, plot_width - 2 * plot_margin,
                fmt::format("{}   {}   {}", station.code, station.name, start ? format_time(*start) : ""),
                {14, ink, true});
    canvas.text({plot_margin, 35}, plot_width - 2 * plot_margin, summary_of_station(measured, scale), {9.5});
    draw_traces(canvas, components, traces_top);
    draw_response_spectra(canvas, components, response);
    draw_intensity_spectra(canvas, measured.kinematics.value_or(components[0]->measures->spectra.kinematics),
                           measured.kinematics ? "horizontals" : components[0]->header.name, scale,
                           {response.right() + plot_margin, response.y, response.width, response.height});
    canvas.text({plot_margin, response.bottom() + 32}, plot_width - plot_margin - 20, joined(notes, ". "),
                {8, faint_ink, false, Align::left, 4});
    return canvas.finish();
}

}  // namespace vshake
