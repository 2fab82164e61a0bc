#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "config/region.hpp"
#include "core/base/files.hpp"
#include "core/base/input_error.hpp"
#include "core/formats/inputs.hpp"
#include "grid/impact/census_join.hpp"
#include "server/cli/commands.hpp"

namespace vshake {
namespace {

struct RegionOptions {
    std::string census;
    std::string boundaries;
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

ExitCode run_region(const RegionOptions& options) {
    std::vector<std::string> notes;
    const auto census =
        naming_the_file(options.census, [&] { return read_census(read_file(options.census, max_input_bytes)); });
    const auto boundaries =
        naming_the_file(options.boundaries, [&] { return read_boundaries(options.boundaries, notes); });
    const JoinedPlaces result = join_census(census, boundaries, load_region({}).places);
    notes.insert(notes.end(), result.notes.begin(), result.notes.end());
    for (const auto& note : notes) {
        fmt::print("{}\n", note);
    }
    const auto units = static_cast<std::size_t>(std::ranges::count(result.places, "RO", &Place::country));
    // With many units misplaced, the shipped list is the better one.
    if (result.joined * 10 < units * 9) {
        throw InputError(
            options.boundaries,
            fmt::format("has outlines for only {} of the {} units; nothing was written", result.joined, units));
    }
    replace_file(options.out, places_file_of(result.places, "INS, ANCPI, GeoNames (CC BY 4.0)"));
    fmt::print("Joined {} of {} towns and communes. Set region.places_file to {}\n", result.joined, units, options.out);
    return ExitCode::success;
}

}  // namespace

Command region_command() {
    const auto options = std::make_shared<RegionOptions>();
    return {
        "region",
        "Make a file of Romania's towns and communes from the census workbook and a boundary file",
        "vshake region --census Tabel-1.03.xls --boundaries uat.gpkg --out places.geojson",
        {{"--census", "FILE", "The census's workbook of people by commune", &options->census, true},
         {"--boundaries", "FILE", "The communes' outlines, in any format that GDAL reads", &options->boundaries, true},
         {"--out", "FILE", "The GeoJSON file to write", &options->out, true}},
        [options] { return run_region(*options); }};
}

}  // namespace vshake
