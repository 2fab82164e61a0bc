# The dashboard. Its packages and its bundle live in the build tree, and the bundle is linked into the program.
find_program(NODE node REQUIRED)
find_program(NPM npm REQUIRED)

set(here ${CMAKE_CURRENT_SOURCE_DIR})
set(modules ${CMAKE_CURRENT_BINARY_DIR}/node_modules)
set(assets ${CMAKE_CURRENT_BINARY_DIR}/assets)
set(esbuild ${CMAKE_COMMAND} -E env NODE_PATH=${modules} ${modules}/.bin/esbuild --bundle --log-level=warning)
set(for_node --out-extension:.js=.mjs --platform=node --target=node18 --format=esm --packages=external)

add_custom_command(OUTPUT installed
  COMMAND ${CMAKE_COMMAND} -E copy ${here}/package.json ${here}/package-lock.json .
  COMMAND ${NPM} ci --omit=dev --ignore-scripts --prefer-offline --no-audit --no-fund --loglevel=error
  COMMAND ${CMAKE_COMMAND} -E touch installed
  DEPENDS package.json package-lock.json
  COMMENT "Installing the dashboard's packages")

# The About dialog shows the licence of each bundled package.
set(bundled eventsource-parser leaflet preact)
list(TRANSFORM bundled REPLACE "(.+)" "--alias:licence-of-\\1=./node_modules/\\1/LICENSE" OUTPUT_VARIABLE licences)

set(files index.html icon.svg app.js app.css felt.html felt.js felt.css)
list(TRANSFORM files PREPEND ${assets}/ OUTPUT_VARIABLE outputs)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*)
# Leaflet's style sheet names pictures for controls that the page does not use, hence the empty loader.
add_custom_command(OUTPUT ${outputs}
  COMMAND ${esbuild} app=${here}/src/main.tsx felt=${here}/src/felt/main.tsx --outdir=${assets} --minify
    --target=es2020 --charset=utf8 --loader:=text --loader:.png=empty ${licences}
    "--define:VSHAKE_VERSION=\"${PROJECT_VERSION}\""
  COMMAND ${CMAKE_COMMAND} -E copy ${here}/src/index.html ${here}/src/icon.svg ${here}/src/felt/felt.html ${assets}
  DEPENDS ${CMAKE_CURRENT_BINARY_DIR}/installed tsconfig.json ${sources}
  COMMENT "Bundling the dashboard"
  VERBATIM)

# The duty officer's guide is made from its pages in docs/, so that the two cannot differ.
set(docs ${PROJECT_SOURCE_DIR}/docs)
file(GLOB pictures CONFIGURE_DEPENDS ${docs}/pictures/guide-*.png)
list(TRANSFORM pictures REPLACE ".*/" "" OUTPUT_VARIABLE guide_files)
list(APPEND guide_files guide.en.html guide.ro.html guide.css)
list(TRANSFORM guide_files PREPEND ${assets}/ OUTPUT_VARIABLE guide_outputs)
add_custom_command(OUTPUT ${guide_outputs}
  COMMAND ${esbuild} ${here}/guide/guide.css --outdir=${assets} --minify --charset=utf8
  COMMAND ${esbuild} ${here}/guide/render.ts --outdir=guide ${for_node}
  COMMAND ${NODE} guide/render.mjs en ${docs}/duty-officer.md ${assets}/guide.en.html
  COMMAND ${NODE} guide/render.mjs ro ${docs}/duty-officer.ro.md ${assets}/guide.ro.html
  COMMAND ${CMAKE_COMMAND} -E copy ${pictures} ${assets}
  DEPENDS ${CMAKE_CURRENT_BINARY_DIR}/installed guide/density.ts guide/guide.css guide/render.ts ${sources}
    ${docs}/duty-officer.md ${docs}/duty-officer.ro.md ${pictures}
  COMMENT "Making the duty officer's guide"
  VERBATIM)

add_library(vshake_web STATIC ${outputs} ${guide_outputs})
target_include_directories(vshake_web PRIVATE ${PROJECT_SOURCE_DIR})
vshake_embed(vshake_web dashboard_files ${assets} ${files} ${guide_files})

# This writes into docs/ and needs Chromium, so it runs only when asked for.
add_custom_target(guide_pictures
  COMMAND ${esbuild} ${here}/guide/pictures.ts --outdir=guide ${for_node}
  COMMAND ${CMAKE_COMMAND} -E env VSHAKE=$<TARGET_FILE:vshake> ${NODE} guide/pictures.mjs ${docs}/pictures
  COMMENT "Taking the guide's pictures"
  VERBATIM)
add_dependencies(guide_pictures vshake)

if(VSHAKE_TESTS)
  file(GLOB tests CONFIGURE_DEPENDS tests/*.test.ts)
  file(GLOB support CONFIGURE_DEPENDS tests/support/*)
  set(scripts "")
  foreach(test IN LISTS tests)
    cmake_path(GET test STEM name)
    list(APPEND scripts ${CMAKE_CURRENT_BINARY_DIR}/tests/${name}.test.mjs)
    add_test(NAME "web: ${name}" COMMAND ${NODE} --test --enable-source-maps tests/${name}.test.mjs)
    set_tests_properties("web: ${name}" PROPERTIES ENVIRONMENT VSHAKE=$<TARGET_FILE:vshake> TIMEOUT 600)
  endforeach()
  add_test(NAME "web: checks, on postgres" COMMAND ${NODE} --test --enable-source-maps tests/checks.test.mjs)
  set_tests_properties("web: checks, on postgres" PROPERTIES
    ENVIRONMENT "VSHAKE=$<TARGET_FILE:vshake>;VSHAKE_TEST_STORE=postgres" TIMEOUT 600)
  # This one is a part of the benchmark.
  list(APPEND tests ${here}/tests/watch-checks.ts)
  list(APPEND scripts ${CMAKE_CURRENT_BINARY_DIR}/tests/watch-checks.mjs)
  add_custom_command(OUTPUT ${scripts}
    COMMAND ${esbuild} ${tests} --outdir=tests ${for_node} --sourcemap
    DEPENDS vshake_web ${tests} ${support} ${sources}
    COMMENT "Compiling the dashboard's tests"
    VERBATIM)
  add_custom_target(web_tests ALL DEPENDS ${scripts})
  add_dependencies(web_tests vshake)
endif()
