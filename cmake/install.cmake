# The program holds its dashboard and its data, so it is all that must be installed.
include(GNUInstallDirs)

set(generated ${PROJECT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated})
install(CODE "
  execute_process(COMMAND $<TARGET_FILE:vshake> manual man COMMAND gzip -9n
    OUTPUT_FILE ${generated}/vshake.1.gz COMMAND_ERROR_IS_FATAL ANY)
  execute_process(COMMAND $<TARGET_FILE:vshake> manual bash OUTPUT_FILE ${generated}/vshake COMMAND_ERROR_IS_FATAL ANY)")

install(TARGETS vshake)
install(FILES ${generated}/vshake.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${generated}/vshake DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES docker/vshake.service DESTINATION lib/systemd/system)
install(FILES docker/vshake.sysusers DESTINATION lib/sysusers.d RENAME vshake.conf)
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs TYPE DOC)
install(FILES config/data/README.md DESTINATION ${CMAKE_INSTALL_DOCDIR}/config/data)
install(FILES docker/nginx.conf docker/alerts.yml docker/public-services.toml DESTINATION ${CMAKE_INSTALL_DOCDIR}/docker)
install(DIRECTORY docker/cluster DESTINATION ${CMAKE_INSTALL_DOCDIR}/docker USE_SOURCE_PERMISSIONS)
# Only the package puts a file in /etc.
install(FILES docker/vshake.toml DESTINATION /etc/vshake COMPONENT settings EXCLUDE_FROM_ALL)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};vshake;ALL;/;${PROJECT_BINARY_DIR};vshake;settings;/")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_MAINTAINER "The vshake authors")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Makes maps of intensity and ground motion after each earthquake, and serves them over HTTP.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "adduser, ca-certificates, fonts-dejavu-core, tzdata")
foreach(name conffiles postinst postrm prerm)
  list(APPEND CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/docker/debian/${name})
endforeach()
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
