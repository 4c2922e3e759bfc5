if(TARGET pbnobs_cli)
  install(TARGETS pbnobs_cli)
endif()
if(PBNOBS_USE_INSTALLED)
  return()
endif()

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/pbnobs)

install(TARGETS pbnobs EXPORT pbnobsTargets)
install(DIRECTORY include/pbnobs TYPE INCLUDE)

install(EXPORT pbnobsTargets NAMESPACE pbnobs:: DESTINATION ${package_dir})
configure_package_config_file(cmake/pbnobsConfig.cmake.in pbnobsConfig.cmake
                              INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(pbnobsConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/pbnobsConfig.cmake
              ${PROJECT_BINARY_DIR}/pbnobsConfigVersion.cmake
              cmake/FindCaDiCaL.cmake cmake/FindMinizip.cmake
        DESTINATION ${package_dir})
