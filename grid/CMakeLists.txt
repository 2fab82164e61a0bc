vshake_layer(vshake_grid)
target_link_libraries(vshake_grid PUBLIC vshake_core
  PRIVATE Eigen3::Eigen GDAL::GDAL PkgConfig::Drawing PkgConfig::Highway PkgConfig::Isal
    pugixml::pugixml TBB::tbb)
# The loops over a million nodes.
set_source_files_properties(numerics/block_anchors.cpp numerics/kernels.cpp numerics/posterior_grid.cpp
  numerics/smooth_sampling.cpp prediction/prediction_grid.cpp mapping/shake_map.cpp products/common/cog_writer.cpp
  PROPERTIES COMPILE_OPTIONS "-O3;-fno-trapping-math;-U_GLIBCXX_ASSERTIONS")
