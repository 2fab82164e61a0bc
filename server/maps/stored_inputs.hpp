#pragma once

// What each version was made from, kept so that all its products agree for ever, whatever the settings become.

#include <stdexcept>
#include <string>
#include <vector>

#include "core/base/json_fwd.hpp"
#include "grid/impact/region.hpp"
#include "grid/mapping/map_inputs.hpp"
#include "server/store/store.hpp"
#include "server/store/version_index.hpp"

namespace vshake {

/// A version's files were pruned, or are lost and cannot be made again exactly.
class ProductGone : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Writes the inputs of new versions. The calibration, the site raster and the region go in by their hashes.
class InputRecorder {
public:
    InputRecorder(const MapSettings& settings, const Region& region);

    /// The inputs must have the settings that this was made with, and none of the reports that are in chunks.
    Json document_of(const MapInputs& inputs, const std::vector<Asset>& report_chunks) const;

    /// Stores what those hashes name. Versions of format 1 recorded no region, and only a fingerprint of their site
    /// raster: the first call gives them this region for good, and any call gives them this raster if it matches.
    void keep_assets(Store& store) const;

private:
    Asset calibration_;
    Asset site_raster_;
    std::string site_fingerprint_;
    Asset region_;
};

/// Reads a version's inputs as they are stored, brought to the current format.
Json stored_document(Store& store, const VersionId& version);

/// The format that a version's inputs were written in.
int stored_format(Store& store, const VersionId& version);

/// The hashes of the chunks that hold a document's reports. Null has none.
std::vector<std::string> report_chunks_in(const Json& document);

/// Adds a chunk's reports to those that the document holds itself.
void add_reports(Json& document, const std::string& chunk);

/// Reads all that a version's map was made from. Throws ProductGone if that is no longer possible.
MapInputs stored_inputs(Store& store, const VersionId& version);

/// The hash of the region that a version keeps; empty while a version of format 1 has been given none.
std::string stored_region_sha256(Store& store, const VersionId& version);

}  // namespace vshake
