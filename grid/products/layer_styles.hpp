#pragma once

#include <string>

namespace vshake {

/// Each fills areas with the colour of the degree that the attribute rounds to: for QGIS, and as OGC's SLD 1.0.
std::string intensity_style_qml(const char* attribute);
std::string intensity_style_sld(const std::string& layer, const char* attribute);

}  // namespace vshake
