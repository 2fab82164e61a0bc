#pragma once

// Station terms, spread over the map. A term has three parts: one that its region shares, one of the ground within a
// few kilometres, and one of the instrument alone. The first two are kriged; the last goes by the station's code.

#include <string>
#include <vector>

#include "grid/prediction/calibration.hpp"

namespace vshake {

/// Before any record is seen, in log10 units. `same_instrument` adds the third part.
double term_covariance(Location a, Location b, bool same_instrument);

/// The share of a station's own variance that a long history of records explains.
inline constexpr double explainable_share = 0.7;

class TermField {
public:
    /// Adds a table's terms, times `weight`.
    void add(const std::vector<StationTerm>& stations, double weight);
    bool empty() const { return anchors_.empty(); }

    /// Smooth over tens of kilometres.
    double regional(Quantity quantity, Location site) const;
    /// Zero beyond 10 km from every station.
    double local(Quantity quantity, Location site) const;
    /// Zero unless the table has a station of this code at this place.
    double instrument(Quantity quantity, const std::string& code, Location site) const;
    /// How well past records tell the ground here, from 0 to 1.
    double knowledge(Location site) const;

    /// Adds local() to every node.
    void add_local(Quantity quantity, const Lattice& lattice, Raster& raster) const;
    Raster knowledge_on(const Lattice& lattice) const;

private:
    struct Anchor {
        std::string code;
        Location location;
        double knowledge = 0;
        ByQuantity<double> weight;
    };

    std::vector<Anchor> anchors_;
};

}  // namespace vshake
