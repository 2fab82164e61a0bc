#include "grid/prediction/site_raster.hpp"

#include <fmt/core.h>
#include <gdalwarper.h>

#include <bit>
#include <filesystem>

#include "core/base/input_error.hpp"
#include "core/models/constantin_2021.hpp"
#include "grid/numerics/gdal_support.hpp"
#include "grid/numerics/smooth_sampling.hpp"
#include "grid/prediction/model_choice.hpp"
#include "grid/prediction/source_models.hpp"

namespace vshake {
namespace {

constexpr double short_period_exponent = 0.35;
constexpr double mid_period_exponent = 0.65;

/// GMT and ESRI ASCII grids often name no system. No projection in metres puts Romania at numbers this small.
bool is_in_degrees(GDALDataset& dataset) {
    std::array<double, 6> transform{};
    return dataset.GetGeoTransform(transform.data()) == CE_None && std::abs(transform[0]) <= 181 &&
           std::abs(transform[3]) <= 91;
}

/// GIS programs put what a format cannot hold, such as its system or its no-data value, in FILE.aux.xml.
enum class Sidecar { read, ignored };

/// NaN where the file has no value.
Raster warped_onto(const Lattice& lattice, const std::string& file, Sidecar sidecar) {
    start_gdal();
    const CPLConfigOptionSetter sidecars("GDAL_PAM_ENABLED", sidecar == Sidecar::read ? "YES" : "NO", false);
    // Only what is on this machine: GDAL would also fetch a URL, whether it is named here or inside a VRT file.
    const CPLConfigOptionSetter no_urls("CPL_VSIL_CURL_ALLOWED_FILENAME", "none", false);
    if (!std::filesystem::exists(file)) {
        throw InputError("site.raster", fmt::format("{} does not exist", file));
    }
    const GDALDatasetUniquePtr source(GDALDataset::Open(file.c_str(), GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR));
    if (!source) {
        throw InputError("site.raster",
                         fmt::format("{} is not a raster that GDAL reads offline: {}", file, CPLGetLastErrorMsg()));
    }
    if (source->GetRasterCount() < 1) {
        throw InputError("site.raster", fmt::format("{} holds several rasters, or none; `gdalinfo` lists them, and "
                                                    "`gdal_translate` copies one to a file of its own",
                                                    file));
    }
    if (source->GetSpatialRef() == nullptr && source->GetGCPSpatialRef() == nullptr && !is_in_degrees(*source)) {
        throw InputError("site.raster",
                         fmt::format("{} names no coordinate system; give it one with `gdal_translate -a_srs`", file));
    }
    Raster values(lattice.size(), NAN);
    const GDALDatasetUniquePtr target = as_dataset(lattice, {&values});
    GDALRasterBand* band = source->GetRasterBand(1);
    const std::unique_ptr<GDALWarpOptions, decltype(&GDALDestroyWarpOptions)> options(GDALCreateWarpOptions(),
                                                                                      GDALDestroyWarpOptions);
    GDALWarpInitDefaultBandMapping(options.get(), 1);
    GDALWarpInitDstNoDataReal(options.get(), NAN);
    int has_no_data = 0;
    const double no_data = band->GetNoDataValue(&has_no_data);
    // With none declared, zero is the usual filler, and is neither a speed nor a factor.
    GDALWarpInitSrcNoDataReal(options.get(), has_no_data != 0 ? no_data : 0);
    if (GDALReprojectImage(source.get(), nullptr, target.get(), nullptr, GRA_Average, 0, 0.05, nullptr, nullptr,
                           options.get()) != CE_None) {
        throw InputError("site.raster", fmt::format("{} cannot be brought onto the grid from local files: {}", file,
                                                    CPLGetLastErrorMsg()));
    }
    target->FlushCache();
    const double scale = band->GetScale();
    const double offset = band->GetOffset();
    std::ranges::transform(values, values.begin(), [&](float value) { return value * scale + offset; });
    return values;
}

/// FNV-1a.
std::string fingerprint_of(const Raster& raster) {
    std::uint64_t hash = 0xcbf29ce484222325;
    for (const float value : raster) {
        hash = (hash ^ std::bit_cast<std::uint32_t>(value)) * 0x100000001b3;
    }
    return fmt::format("{:016x}", hash);
}

/// The least-squares multiple of the pattern, over the nodes that have a value.
Raster regional_part_of(const SiteRaster& site, const Raster& values) {
    Raster pattern = sample_smooth(site.lattice, regional_pattern, 0.001);
    double shared = 0;
    double own = 1e-9;
    for (std::size_t node = 0; node < pattern.size(); ++node) {
        pattern[node] = values[node] > 0 ? pattern[node] : 0;
        shared += pattern[node] * site.softness[node];
        own += pattern[node] * pattern[node];
    }
    std::ranges::transform(pattern, pattern.begin(),
                           [share = std::max(shared / own, 0.0)](float value) { return share * value; });
    return pattern;
}

std::shared_ptr<const SiteRaster> site_raster_from_file(const MapSettings& settings, Sidecar sidecar) {
    const std::string& file = settings.site.raster_file;
    const Raster values = warped_onto(settings.grid, file, sidecar);
    const bool is_vs30 = settings.site.raster_holds == "vs30";
    const double min = is_vs30 ? 50 : 0.1;
    const double max = is_vs30 ? 5000 : 20;
    auto site = std::make_shared<SiteRaster>(SiteRaster{settings.grid, Raster(values.size())});
    std::size_t covered = 0;
    std::size_t absurd = 0;
    for (std::size_t node = 0; node < values.size(); ++node) {
        if (values[node] > 0) {
            const double value = std::clamp<double>(values[node], min, max);
            ++covered;
            absurd += value == values[node] ? 0 : 1;
            const double softness =
                is_vs30 ? softness_of(value, settings.site) : std::log10(value) / mid_period_exponent;
            // Rounded, so that the last bits of another GDAL's arithmetic seldom change the fingerprint.
            site->softness[node] = static_cast<float>(std::round(softness * 1024) / 1024);
        }
    }
    if (covered == 0) {
        throw InputError("site.raster", fmt::format("{} has no positive value on the grid", file));
    }
    if (absurd * 20 > covered) {
        throw InputError(
            "site.raster",
            fmt::format("{:.0f} % of the values of {} are outside {}-{}, so they are not {}; check site.raster_holds",
                        100.0 * absurd / covered, file, min, max,
                        is_vs30 ? "Vs30 in m/s" : "factors of amplification"));
    }
    site->covered_share = static_cast<double>(covered) / values.size();
    site->regional_part = regional_part_of(*site, values);
    site->fingerprint = fingerprint_of(site->softness);
    return site;
}

}  // namespace

double softness_of(double vs30_m_s, const SiteSettings& settings) {
    return std::log10(settings.reference_vs30_m_s / std::clamp(vs30_m_s, 150.0, 1500.0));
}

double softness_slope(Quantity quantity, double magnitude) {
    if (quantity == Quantity::intensity) {
        using constantin_2021::pga, constantin_2021::pgv;
        const double weak = weak_motion_share(magnitude);
        return (short_period_exponent * std::lerp(pga.strong.slope, pga.weak.slope, weak) +
                mid_period_exponent * std::lerp(pgv.strong.slope, pgv.weak.slope, weak)) /
               2;
    }
    return quantity != Quantity::pgv && info_of(quantity).period_s < 0.5 ? short_period_exponent : mid_period_exponent;
}

std::shared_ptr<const SiteRaster> read_site_raster(const MapSettings& settings) {
    return site_raster_from_file(settings, Sidecar::read);
}

std::shared_ptr<const SiteRaster> site_raster_of(const MapSettings& settings) {
    if (settings.site.raster || settings.site.raster_file.empty()) {
        return settings.site.raster;
    }
    // A stored version may have been made without the sidecar.
    for (const auto sidecar : {Sidecar::read, Sidecar::ignored}) {
        try {
            auto site = site_raster_from_file(settings, sidecar);
            if (settings.site.fingerprint.empty() || site->fingerprint == settings.site.fingerprint) {
                return site;
            }
        } catch (const InputError&) {
            if (sidecar == Sidecar::read) {
                throw;
            }
        }
    }
    throw std::runtime_error(
        fmt::format("the site raster {} has changed since this map was made; restore the old file to rebuild it",
                    settings.site.raster_file));
}

}  // namespace vshake
