#include "grid/impact/facilities.hpp"

#include <fmt/core.h>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/csv_table.hpp"
#include "core/formats/values.hpp"
#include "grid/impact/named_rows.hpp"

namespace vshake {
namespace {

/// A numeral means "that degree is reached", and VII is reached at 6.5.
double intensity_threshold(const std::string& field, const std::string& cell) {
    for (int degree = 2; degree <= 12; ++degree) {
        if (lower_case(cell) == lower_case(roman_numeral(degree))) {
            return degree - 0.5;
        }
    }
    return require_within(field, number_of(field, with_decimal_point(cell)), 1, 12);
}

Facility facility_from(const NamedRow& row) {
    Facility facility{label_of(row.cells.at("id")), row.cells.at("name"), label_of(row.cells.at("type")), row.location};
    for (const auto quantity : core_quantities) {
        const std::string field = threshold_name(quantity);
        if (const std::string& cell = row.cells.at(field); !is_blank(cell)) {
            facility.thresholds[quantity] =
                quantity == Quantity::intensity
                    ? intensity_threshold(field, cell)
                    : require_positive(
                          field, number_of(field, cell),
                          quantity == Quantity::pga ? info_of(Quantity::pga).max : info_of(Quantity::pgv).max);
        }
    }
    return facility;
}

/// Passed over, such a column would give its facilities the default threshold.
void require_not_a_threshold(const std::string& heading) {
    for (const auto* word : {"threshold", "prag", "pga", "pgv"}) {
        if (simplified(heading).find(word) != std::string::npos) {
            throw InputError(heading,
                             "is not a known threshold; use threshold_intensity, threshold_pga_cm_s2 or "
                             "threshold_pgv_cm_s, in those units");
        }
    }
}

}  // namespace

std::string threshold_name(Quantity quantity) {
    return fmt::format("threshold_{}", info_of(quantity).value_name);
}

FacilityList read_facilities(std::string_view bytes) {
    FacilityList list;
    RowsReport report =
        read_named_rows(bytes,
                        {{"id", {"cod"}},
                         {"type", {"tip"}},
                         {"threshold_intensity", {"intensity_threshold", "intensity", "prag_intensitate"}},
                         {"threshold_pga_cm_s2", {"pga_threshold_cm_s2", "pga_cm_s2", "prag_pga_cm_s2"}, false, true},
                         {"threshold_pgv_cm_s", {"pgv_threshold_cm_s", "pgv_cm_s", "prag_pgv_cm_s"}, false, true}},
                        max_facilities, [&](const NamedRow& row) { list.facilities.push_back(facility_from(row)); });
    std::ranges::for_each(report.unused_columns, require_not_a_threshold);
    list.refused = std::move(report.refused);
    list.warnings = std::move(report.warnings);
    if (!report.unused_columns.empty()) {
        list.warnings.push_back("columns not used: " + joined(report.unused_columns, ", "));
    }
    return list;
}

Json to_json(const Facility& facility) {
    Json json{{"id", facility.id},
              {"name", facility.name},
              {"type", facility.type},
              {"lon", facility.location.lon},
              {"lat", facility.location.lat}};
    for (const auto& [quantity, threshold] : facility.thresholds) {
        json[threshold_name(quantity)] = threshold;
    }
    return json;
}

Json to_json(const std::vector<Facility>& facilities) {
    Json list = Json::array();
    for (const auto& facility : facilities) {
        list.push_back(to_json(facility));
    }
    return list;
}

std::vector<Facility> facilities_from_json(const Json& json) {
    std::vector<Facility> facilities;
    for (const auto& entry : json) {
        facilities.push_back({entry.at("id").get<std::string>(),
                              entry.at("name").get<std::string>(),
                              entry.at("type").get<std::string>(),
                              {entry.at("lon").get<double>(), entry.at("lat").get<double>()}});
        for (const auto quantity : core_quantities) {
            if (const auto found = entry.find(threshold_name(quantity)); found != entry.end()) {
                facilities.back().thresholds[quantity] = found->get<double>();
            }
        }
    }
    return facilities;
}

}  // namespace vshake
