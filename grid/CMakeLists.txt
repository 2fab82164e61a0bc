vshake_layer(vshake_grid)
target_link_libraries(vshake_grid PUBLIC vshake_core
  PRIVATE Eigen3::Eigen GDAL::GDAL PkgConfig::Drawing PkgConfig::Highway pugixml::pugixml TBB::tbb)
# The loops over a million nodes.
set_source_files_properties(simd/kernels.cpp posterior_grid.cpp prediction_grid.cpp smooth_sampling.cpp shake_map.cpp
  PROPERTIES COMPILE_OPTIONS "-O3;-fno-trapping-math;-U_GLIBCXX_ASSERTIONS")
