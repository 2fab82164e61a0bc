vshake_layer(vshake_core)
target_link_libraries(vshake_core PUBLIC fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE date::date GDAL::GDAL PkgConfig::FreeXl PkgConfig::KissFft PkgConfig::Mseed PROJ::proj pugixml::pugixml)
target_compile_definitions(vshake_core PRIVATE VSHAKE_VERSION="${PROJECT_VERSION}")
