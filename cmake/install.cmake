# Installing, and the Debian package.
include(CMakePackageConfigHelpers)

install(TARGETS bokeh EXPORT bokeh INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(EXPORT bokeh NAMESPACE bokeh:: FILE bokeh-config.cmake
  DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/bokeh")
write_basic_package_version_file(bokeh-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/bokeh-config-version.cmake"
  DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/bokeh")

# Relative to the file itself, as the prefix may be chosen only when installing.
file(RELATIVE_PATH include_from_pc "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/bokeh.pc.in bokeh.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/bokeh.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

install(FILES CHANGELOG.md LICENSE README.md TYPE DOC)
install(DIRECTORY docs samples TYPE DOC USE_SOURCE_PERMISSIONS)
# The licences of FFmpeg and of the libraries that are compiled in, which scripts/build collects.
install(DIRECTORY "${PROJECT_BINARY_DIR}/licences" TYPE DOC OPTIONAL)
if(NOT WIN32)
  install(FILES cmake/copyright.txt TYPE DOC RENAME copyright) # where Debian's users look
endif()

if(NOT WIN32)
  install(PROGRAMS tools/bokeh-models TYPE BIN)
endif()
install(DIRECTORY core/maps/models/known/ DESTINATION "${CMAKE_INSTALL_DATADIR}/bokeh/models")
# ONNX Runtime, if scripts/build has fetched it. libbokeh looks for it here.
install(DIRECTORY "${PROJECT_BINARY_DIR}/lib/bokeh" DESTINATION lib OPTIONAL)

if(BOKEH_TOOLS)
  install(TARGETS bokeh-design)
endif()
if(BOKEH_FREI0R)
  # Hosts look in lib/frei0r-1 whatever the system's own library folder is.
  install(TARGETS bokeh_frei0r DESTINATION lib/frei0r-1)
  install(FILES frei0r/kdenlive/frei0r_bokeh.xml DESTINATION "${CMAKE_INSTALL_DATADIR}/kdenlive/effects")
  install(DIRECTORY frei0r/shotcut/ DESTINATION "${CMAKE_INSTALL_DATADIR}/shotcut/qml/filters/bokeh")
endif()

install(PROGRAMS "${PROJECT_BINARY_DIR}/bin/ffmpeg" TYPE BIN RENAME ffmpeg-bokeh OPTIONAL)
install(CODE "
  if(NOT EXISTS [[${PROJECT_BINARY_DIR}/bin/ffmpeg]])
    message(STATUS [[Not installing ffmpeg-bokeh: scripts/build has not built it]])
  endif()")
install(PROGRAMS "${PROJECT_BINARY_DIR}/bin/ffplay" TYPE BIN RENAME ffplay-bokeh OPTIONAL)

# What scripts/build --system makes fits one system's FFmpeg, so it is installed only when asked for.
install(PROGRAMS tools/with-bokeh TYPE BIN COMPONENT with-bokeh EXCLUDE_FROM_ALL)
install(DIRECTORY "${PROJECT_BINARY_DIR}/lib/with-bokeh" DESTINATION lib COMPONENT with-bokeh EXCLUDE_FROM_ALL)
install(DIRECTORY "${PROJECT_BINARY_DIR}/lib/bokeh" DESTINATION lib OPTIONAL COMPONENT with-bokeh EXCLUDE_FROM_ALL)

# After an install with sudo, this list is root's, and would stop any later install or package.
install(CODE "file(REMOVE [[${PROJECT_BINARY_DIR}/install_manifest.txt]])")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}")
set(CPACK_PACKAGE_CONTACT "The bokeh authors")
set(CPACK_PACKAGE_DESCRIPTION
  "ffmpeg-bokeh (under the GPL version 3), libbokeh, its tools, a frei0r plug-in and ONNX Runtime.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION video)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "curl, fonts-dejavu-core")
set(CPACK_PRE_BUILD_SCRIPTS "${PROJECT_SOURCE_DIR}/cmake/require-licences.cmake")
include(CPack)
