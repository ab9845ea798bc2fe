# bokeh_export_only(TARGET PREFIX SCRIPT): hides all symbols but those with the prefix, which GNU's
# linker reads from the version script.
function(bokeh_export_only target prefix script)
  if(APPLE)
    target_link_options(${target} PRIVATE "LINKER:-exported_symbol,_${prefix}*")
    return()
  endif()
  target_link_options(${target} PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/${script}")
  if(MINGW)
    # A host does not look beside a DLL for others that it needs, so it needs none.
    target_link_options(${target} PRIVATE LINKER:--export-all-symbols -static)
  endif()
endfunction()
