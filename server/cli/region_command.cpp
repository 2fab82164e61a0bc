#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "config/region.hpp"
#include "core/base/files.hpp"
#include "core/base/input_error.hpp"
#include "core/formats/inputs.hpp"
#include "grid/impact/building_census.hpp"
#include "grid/impact/census_join.hpp"
#include "grid/products/common/wording.hpp"
#include "server/cli/commands.hpp"

namespace vshake {
namespace {

struct RegionOptions {
    std::string census;
    std::string boundaries;
    BoundaryColumns columns;
    std::string buildings;
    std::string places;
    std::string out;
};

template <typename Read>
auto naming_the_file(const std::string& file, const Read& read) {
    try {
        return read();
    } catch (const InputError& error) {
        throw error.within(file);
    } catch (const std::system_error& error) {
        throw InputError(file, "cannot be read: " + error.code().message());
    }
}

/// Prints the notes of a join. With many units missing the file would mislead, and thousands of notes would bury that.
void accept_join(const std::string& file, const char* what, std::size_t joined, std::size_t units,
                 const std::vector<std::string>& notes) {
    constexpr std::size_t notes_in_refusal = 5;
    const bool is_refused = joined * 10 < units * 9;
    for (std::size_t i = 0; i < notes.size() && (!is_refused || i < notes_in_refusal); ++i) {
        fmt::print("{}\n", notes[i]);
    }
    if (is_refused) {
        throw InputError(file,
                         fmt::format("has {} for only {} of the {} units; nothing was written", what, joined, units));
    }
}

std::size_t count_in_romania(const std::vector<Place>& places) {
    return std::ranges::count(places, "RO", &Place::country);
}

void take_census(const RegionOptions& options, Region& region) {
    std::vector<std::string> notes;
    const auto census =
        naming_the_file(options.census, [&] { return read_census(read_file(options.census, max_input_bytes), notes); });
    const auto boundaries = naming_the_file(
        options.boundaries, [&] { return read_boundaries(options.boundaries, options.columns, notes); });
    JoinedPlaces result = join_census(census, boundaries, region.places);
    notes.insert(notes.end(), result.notes.begin(), result.notes.end());
    accept_join(options.boundaries, "outlines", result.joined, count_in_romania(result.places), notes);
    fmt::print("Joined {} of {} towns and communes.\n", result.joined, count_in_romania(result.places));
    region.places = std::move(result.places);
    region.places_source = "INS, ANCPI, GeoNames (CC BY 4.0)";
}

void take_buildings(const std::string& file, Region& region) {
    const auto units = naming_the_file(file, [&] { return read_building_census(read_file(file, max_input_bytes)); });
    std::vector<std::string> notes;
    const std::size_t joined = join_buildings(units, region.places, notes);
    accept_join(file, "buildings", joined, count_in_romania(region.places), notes);
    fmt::print("Joined the buildings of {} of {} units.\n", joined, units.size());
    const std::string credit = places_credit(region, Language::english);
    region.places_source = credit.find("ESRM20") == std::string::npos ? credit + "; ESRM20 (CC BY 4.0)" : credit;
}

ExitCode run_region(const RegionOptions& options) {
    if (options.census.empty() != options.boundaries.empty() || (options.census.empty() && options.buildings.empty())) {
        throw UsageError("give --census with --boundaries, or --buildings, or all three");
    }
    if (!options.census.empty() && !options.places.empty()) {
        throw UsageError("--places is for --buildings alone, since --census makes the places");
    }
    Region region = load_region({.places_file = options.places});
    if (!options.census.empty()) {
        take_census(options, region);
    }
    if (!options.buildings.empty()) {
        take_buildings(options.buildings, region);
    }
    replace_file(options.out, places_file_of(region.places, region.places_source));
    fmt::print("Set region.places_file to {}\n", options.out);
    return ExitCode::success;
}

}  // namespace

Command region_command() {
    const auto options = std::make_shared<RegionOptions>();
    return {
        "region",
        "Make a file of Romania's towns and communes from the censuses of people and of buildings",
        "vshake region --census Tabel-1.03.xls --boundaries uat.gpkg --buildings buildings.xlsx --out places.geojson",
        {{"--census", "FILE", "The census's workbook of people by commune", &options->census},
         {"--boundaries", "FILE", "The communes' outlines, in any format that GDAL reads", &options->boundaries},
         {"--name-column", "NAME", "The boundaries' column of names, if it is not found", &options->columns.name},
         {"--county-column", "NAME", "Likewise, of counties' names or letters", &options->columns.county},
         {"--code-column", "NAME", "Likewise, of SIRUTA codes", &options->columns.code},
         {"--buildings", "FILE", "ESRM20's workbook of buildings by commune", &options->buildings},
         {"--places", "FILE", "With no census: the places to give buildings (default: the rough shipped ones)",
          &options->places},
         {"--out", "FILE", "The GeoJSON file to write", &options->out, true}},
        [options] { return run_region(*options); }};
}

}  // namespace vshake
