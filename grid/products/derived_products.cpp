#include "grid/products/derived_products.hpp"

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "grid/products/cap_alert.hpp"
#include "grid/products/core_products.hpp"
#include "grid/products/duration_geotiff.hpp"
#include "grid/products/geopackage.hpp"
#include "grid/products/impact_json.hpp"
#include "grid/products/kmz.hpp"
#include "grid/products/places_table.hpp"
#include "grid/products/print/bulletin_pdf.hpp"
#include "grid/products/print/map_png.hpp"
#include "grid/products/shakemap/contour_json.hpp"
#include "grid/products/shakemap/grid_xml.hpp"
#include "grid/products/shakemap/rupture_json.hpp"
#include "grid/products/shakemap/stationlist_json.hpp"
#include "grid/products/spectral_geotiff.hpp"

namespace vshake {
namespace {

using ProductMaker = std::function<std::string(const PublishedMap&, const Region&)>;

struct DerivedProduct {
    std::string name;
    ProductMaker make;
    bool comes_by_county = false;
};

/// Picks one form of a product that comes in several forms.
template <typename Form>
ProductMaker in_form(std::string (*make)(const PublishedMap&, const Region&, Form), Form form) {
    return [=](const PublishedMap& map, const Region& region) { return make(map, region, form); };
}

ProductMaker from_map_alone(std::string (*make)(const PublishedMap&)) {
    return [=](const PublishedMap& map, const Region&) { return make(map); };
}

ProductMaker spectral(Quantity quantity) {
    return [=](const PublishedMap& map, const Region&) { return make_spectral_geotiff(map, quantity); };
}

ProductMaker duration(SignificantDuration which) {
    return [=](const PublishedMap& map, const Region&) { return make_duration_geotiff(map, which); };
}

/// Adds a GeoTIFF for each spectral quantity, ahead of those of the durations.
std::vector<DerivedProduct> with_spectra(std::vector<DerivedProduct> products) {
    for (const auto quantity : spectral_quantities) {
        products.insert(std::ranges::find(products, "d5_75.tif", &DerivedProduct::name),
                        {std::string(info_of(quantity).name) + ".tif", spectral(quantity)});
    }
    return products;
}

const std::vector<DerivedProduct>& derived_products() {
    static const auto products = with_spectra({
        {"impact.json", make_impact_json, true},
        {"places.json", make_places_json, true},
        {"places.csv", in_form(make_places_csv, CsvStyle::comma), true},
        {"places-ro.csv", in_form(make_places_csv, CsvStyle::semicolon_and_decimal_comma), true},
        {"places.geojson", make_places_geojson, true},
        {"map.png", in_form(make_map_png, Language::romanian), true},
        {"map-en.png", in_form(make_map_png, Language::english), true},
        {"bulletin.pdf", in_form(make_bulletin_pdf, Language::romanian), true},
        {"bulletin-en.pdf", in_form(make_bulletin_pdf, Language::english), true},
        {"d5_75.tif", duration(SignificantDuration::d5_75)},
        {"d5_95.tif", duration(SignificantDuration::d5_95)},
        {"map.gpkg", make_geopackage},
        {"map.kmz", from_map_alone(make_kmz)},
        {"alert.cap.xml", make_cap_alert},
        {"grid.xml", from_map_alone(make_grid_xml)},
        {"uncertainty.xml", from_map_alone(make_uncertainty_xml)},
        {"stationlist.json", from_map_alone(make_stationlist_json)},
        {"cont_mmi.json", from_map_alone(make_contour_json)},
        {"cont_mi.json", from_map_alone(make_contour_json)},
        {"rupture.json", from_map_alone(make_rupture_json)},
    });
    return products;
}

}  // namespace

std::vector<std::string> derived_product_names() {
    std::vector<std::string> names;
    for (const auto& product : derived_products()) {
        names.emplace_back(product.name);
    }
    return names;
}

const std::vector<std::string>& product_names() {
    static const auto all = [] {
        auto names = derived_product_names();
        names.insert(names.begin(), core_product_names.begin(), core_product_names.end());
        return names;
    }();
    return all;
}

bool is_core_product(std::string_view name) {
    return std::ranges::count(core_product_names, name) > 0;
}

bool comes_by_county(std::string_view name) {
    const auto found = std::ranges::find(derived_products(), name, &DerivedProduct::name);
    return found != derived_products().end() && found->comes_by_county;
}

std::string make_derived_product(std::string_view name, const PublishedMap& map, const Region& region,
                                 const County* county) {
    const auto found = std::ranges::find(derived_products(), name, &DerivedProduct::name);
    if (found == derived_products().end()) {
        throw InputError("product", in_quotes(name) + " is not a derived product");
    }
    return county == nullptr ? found->make(map, region) : found->make(map, mapped_county(map, region, *county));
}

}  // namespace vshake
