#include "grid/impact/facilities.hpp"

#include <fmt/core.h>

#include <set>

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

/// Gives "Exemplului 7, Bacău" for a row with an address, and "" for one without.
std::string address_in(const NamedRow& row) {
    const auto cell_headed = [&](std::initializer_list<std::string_view> headings) {
        const auto found = std::ranges::find_if(
            row.others, [&](const auto& cell) { return std::ranges::count(headings, simplified(cell.first)) > 0; });
        return found == row.others.end() ? "" : found->second;
    };
    const std::string street =
        label_of(row.cells.at("address") + ' ' + cell_headed({"streetnumber", "number", "nr", "numar"}));
    const std::string town = cell_headed({"locality", "localitate", "localitatea", "town", "city", "oras"});
    return label_of(town.empty() ? street : street + ", " + town);
}

Facility facility_from(const NamedRow& row) {
    Facility facility{label_of(row.cells.at("id")), row.cells.at("name"), label_of(row.cells.at("type")), row.location};
    if (facility.name.empty()) {
        facility.name = address_in(row);
    } else if (!row.cells.at("address").empty()) {
        facility.details.emplace_back("address", label_of(row.cells.at("address")));
    }
    for (const auto& [heading, cell] : row.others) {
        facility.details.emplace_back(label_of(heading, 60), label_of(cell));
    }
    for (const auto quantity : core_quantities) {
        const std::string field = threshold_name(quantity);
        if (const std::string& cell = row.cells.at(field); !is_blank(cell)) {
            facility.thresholds[quantity] =
                quantity == Quantity::intensity
                    ? intensity_threshold(field, cell)
                    : require_positive(field, number_of(field, cell), info_of(quantity).max);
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
                         {.name = "address", .other_names = {"adresa", "street", "strada"}, .can_name = true},
                         {"threshold_intensity", {"intensity_threshold", "intensity", "prag_intensitate"}},
                         {"threshold_pga_cm_s2", {"pga_threshold_cm_s2", "pga_cm_s2", "prag_pga_cm_s2"}, false, true},
                         {"threshold_pgv_cm_s", {"pgv_threshold_cm_s", "pgv_cm_s", "prag_pgv_cm_s"}, false, true}},
                        max_facilities, [&](const NamedRow& row) { list.facilities.push_back(facility_from(row)); });
    std::ranges::for_each(report.unused_columns, require_not_a_threshold);
    list.refused = std::move(report.refused);
    list.warnings = std::move(report.warnings);
    if (const auto headings = detail_headings(list.facilities); headings.size() > max_facility_detail_columns) {
        throw InputError("columns", fmt::format("number more than {} besides the known ones; remove some",
                                                max_facility_detail_columns));
    } else if (!headings.empty()) {
        list.warnings.push_back("columns that are only copied into the inspection list: " + joined(headings, ", "));
    }
    return list;
}

std::vector<std::string> detail_headings(const std::vector<Facility>& facilities) {
    std::vector<std::string> headings;
    std::set<std::string_view> seen;
    for (const auto& facility : facilities) {
        for (const auto& detail : facility.details) {
            if (seen.insert(detail.first).second) {
                headings.push_back(detail.first);
            }
        }
    }
    return headings;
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
    for (const auto& [heading, cell] : facility.details) {
        json["details"][heading] = cell;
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
        const Json details = entry.value("details", Json::object());
        for (const auto& detail : details.items()) {
            facilities.back().details.emplace_back(detail.key(), detail.value().get<std::string>());
        }
        for (const auto quantity : core_quantities) {
            if (const auto found = entry.find(threshold_name(quantity)); found != entry.end()) {
                facilities.back().thresholds[quantity] = found->get<double>();
            }
        }
    }
    return facilities;
}

}  // namespace vshake
