# cpack runs this on the files that it is about to pack. Only scripts/build collects the licences.
file(GLOB_RECURSE notices "${CPACK_TEMPORARY_DIRECTORY}/onetbb-third-party-programs.txt")
if(NOT notices)
  message(WARNING "This package lacks licences of the libraries in it, so do not distribute it. "
    "`scripts/package deb` makes one that has them.")
endif()
