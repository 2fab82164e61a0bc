vshake_layer(vshake_config)
target_link_libraries(vshake_config PUBLIC vshake_grid PRIVATE tomlplusplus::tomlplusplus)

file(GLOB_RECURSE data CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} data/*.csv data/*.json data/*.geojson)
vshake_embed(vshake_config shipped_files ${CMAKE_CURRENT_SOURCE_DIR} ${data})
vshake_embed(vshake_config public_services_file ${PROJECT_SOURCE_DIR}/docker public-services.toml)
