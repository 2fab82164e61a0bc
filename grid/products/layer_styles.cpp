#include "grid/products/layer_styles.hpp"

#include <fmt/format.h>

#include "core/domain/quantity.hpp"
#include "grid/products/common/colour_scale.hpp"
#include "grid/products/common/xml_document.hpp"

namespace vshake {

std::string intensity_style_qml(const char* attribute) {
    XmlDocument document("qgis", "");
    XmlElement renderer =
        document.root().set("version", "3.22.0").set("styleCategories", "Symbology").add("renderer-v2");
    renderer.set("type", "graduatedSymbol").set("attr", attribute).set("graduatedMethod", "GraduatedColor");
    XmlElement ranges = renderer.add("ranges");
    XmlElement symbols = renderer.add("symbols");
    for (int degree = 1; degree <= 12; ++degree) {
        const std::string name = fmt::to_string(degree - 1);
        ranges.add("range")
            .set("symbol", name)
            .set("label", roman_numeral(degree))
            .set("render", "true")
            .set("lower", fmt::format("{:.3f}", degree - 0.505))
            .set("upper", fmt::format("{:.3f}", degree + 0.495));
        XmlElement fill = symbols.add("symbol").set("name", name).set("type", "fill").set("alpha", "0.7").add("layer");
        XmlElement options = fill.set("class", "SimpleFill").set("enabled", "1").add("Option").set("type", "Map");
        const Colour colour = intensity_colours().at(degree);
        options.add("Option")
            .set("name", "color")
            .set("type", "QString")
            .set("value", fmt::format("{},{},{},255", colour.red, colour.green, colour.blue));
        options.add("Option").set("name", "outline_width").set("type", "QString").set("value", "0.1");
    }
    return document.text();
}

std::string intensity_style_sld(const std::string& layer, const char* attribute) {
    XmlDocument document("StyledLayerDescriptor", "http://www.opengis.net/sld");
    XmlElement named =
        document.root().set("version", "1.0.0").set("xmlns:ogc", "http://www.opengis.net/ogc").add("NamedLayer");
    named.add("Name", layer);
    XmlElement style = named.add("UserStyle").add("FeatureTypeStyle");
    for (int degree = 1; degree <= 12; ++degree) {
        XmlElement rule = style.add("Rule");
        rule.add("Name", roman_numeral(degree));
        XmlElement between = rule.add("ogc:Filter").add("ogc:PropertyIsBetween");
        between.add("ogc:PropertyName", attribute);
        between.add("ogc:LowerBoundary").add("ogc:Literal", fmt::format("{:.3f}", degree - 0.505));
        between.add("ogc:UpperBoundary").add("ogc:Literal", fmt::format("{:.3f}", degree + 0.495));
        rule.add("PolygonSymbolizer")
            .add("Fill")
            .add("CssParameter", intensity_colours().at(degree).hex())
            .set("name", "fill");
    }
    return document.text();
}

}  // namespace vshake
