#pragma once

#include "core/base/json.hpp"
#include "grid/impact/region.hpp"
#include "grid/products/common/published_map.hpp"
#include "grid/products/core_products.hpp"
#include "tests/support/files.hpp"
#include "tests/support/samples.hpp"

namespace vshake::test {

/// A synthetic earthquake with two stations and a report, on the default region at a tenth of the resolution.
inline MapInputs sample_map_inputs() {
    MapInputs inputs{vrancea_event()};
    inputs.settings.grid = {20.5, 48.4, 300, 123, 81};
    inputs.observations.stations = {station_at("RO.BUC", {26.1, 44.43}, 98.0665, 14),
                                    station_at("FOC", {27.18, 45.7}, 210, 22)};
    inputs.observations.reports = {report_at("Iași", {27.6, 47.15}, 6.5)};
    return inputs;
}

inline Region sample_region() {
    Region region;
    region.places = {{"București", "RO", "București", {26.1, 44.43}, 1'700'000},
                     {"Focșani", "RO", "Vrancea", {27.18, 45.7}, 70'000},
                     {"23 August", "RO", "Constanța", {28.58, 43.92}, 5000},
                     {"=1+1, \"<b>\"", "MD", "Cahul", {28.2, 45.9}, 100}};
    region.cap_sender = "alerts@example.org";
    return region;
}

/// A version published to a temporary folder, at 00:01:02.5 on the day of the sample event.
class PublishedSample {
public:
    explicit PublishedSample(const MapInputs& inputs = sample_map_inputs(), const std::vector<UtcTime>& earlier = {})
        : map_(
              reader_of_folder(publish(inputs, static_cast<int>(earlier.size()) + 1)), [inputs] { return inputs; },
              earlier) {}

    const PublishedMap& operator*() const { return map_; }
    const PublishedMap* operator->() const { return &map_; }

    /// Interpolates the published GeoTIFF between its nodes.
    Estimate at(Quantity quantity, Location location) const {
        const Field& field = map_.field(quantity);
        return {interpolate(map_.lattice(), field.value, location), interpolate(map_.lattice(), field.sigma, location)};
    }

private:
    std::filesystem::path publish(const MapInputs& inputs, int version) const {
        make_core_products(build_map(inputs), version, parse_time("created", "2026-01-01T00:01:02.5Z"),
                           [&](const std::string& name, const std::string& content) { folder_.write(name, content); });
        return folder_.path();
    }

    TemporaryFolder folder_;
    PublishedMap map_;
};

}  // namespace vshake::test
