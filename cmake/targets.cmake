# vshake_compile_together(TARGET SOURCE...): most of a file's compile time goes into library headers, so a few files of
# one folder are compiled as one. Names in unnamed namespaces must therefore differ within a folder. A test program's
# small folders count as one.
function(vshake_compile_together target)
  set(files_per_unit 7)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${VSHAKE_UNITY} UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(REGEX REPLACE "^(tests/[^/]+)/.*" "\\1" folder ${folder})
    string(MAKE_C_IDENTIFIER ${folder} folder)
    math(EXPR count_${folder} "0${count_${folder}} + 1")
    math(EXPR unit "(${count_${folder}} - 1) / ${files_per_unit}")
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder}_${unit})
  endforeach()
endfunction()

# vshake_layer(NAME): a static library of every source under the current folder.
function(vshake_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(${name} STATIC ${sources})
  vshake_compile_together(${name} ${sources})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
endfunction()

# vshake_embed(TARGET FUNCTION FOLDER FILE...): links the files into the program, and defines
# `std::span<const EmbeddedFile> vshake::FUNCTION()`, which lists them by their path under FOLDER.
function(vshake_embed target function folder)
  set(code "#include <span>\n#include \"core/base/embedded_file.hpp\"\n")
  set(rows "")
  set(paths "")
  foreach(name IN LISTS ARGN)
    string(MAKE_C_IDENTIFIER "${function}_${name}" symbol)
    string(APPEND code
      "asm(\".pushsection .rodata\\n${symbol}: .incbin \\\"${folder}/${name}\\\"\\n${symbol}_end:\\n.popsection\");\n"
      "extern \"C\" const char ${symbol}[], ${symbol}_end[];\n")
    string(APPEND rows "{\"${name}\", {${symbol}, ${symbol}_end}},\n")
    list(APPEND paths ${folder}/${name})
  endforeach()
  string(APPEND code "namespace vshake {\nstd::span<const EmbeddedFile> ${function}() {\n"
    "static const EmbeddedFile files[] = {\n${rows}};\nreturn files;\n}\n}\n")
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  file(CONFIGURE OUTPUT ${source} CONTENT "${code}" @ONLY)
  set_source_files_properties(${source} PROPERTIES OBJECT_DEPENDS "${paths}")
  target_sources(${target} PRIVATE ${source})
endfunction()
