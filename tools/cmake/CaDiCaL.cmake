# Finds the SAT solver, as the target HDDLCaDiCaL.
find_path(CADICAL_INCLUDE_DIR cadical.hpp)
find_library(CADICAL_LIBRARY NAMES libcadical.a cadical)
if(NOT CADICAL_INCLUDE_DIR OR NOT CADICAL_LIBRARY)
  hddl_lacks("CaDiCaL was not found.")
endif()

add_library(HDDLCaDiCaL INTERFACE)
target_include_directories(HDDLCaDiCaL SYSTEM INTERFACE ${CADICAL_INCLUDE_DIR})
target_link_libraries(HDDLCaDiCaL INTERFACE ${CADICAL_LIBRARY})

hddl_install_notice(CaDiCaL /usr/share/doc/libcadical-dev/copyright)
