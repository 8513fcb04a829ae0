# The tools contain parts of LLVM, ANTLR and CaDiCaL, whose licences ask for their notices to come along.
# They are taken from the packages that the build uses, so they match the code.

# hddl_install_notice(NAME PLACE...) installs the first that exists, or HDDL_<NAME>_NOTICE if set.
function(hddl_install_notice name)
  set(HDDL_${name}_NOTICE "" CACHE FILEPATH "The licence notice of ${name}, to be installed")
  foreach(place ${HDDL_${name}_NOTICE} ${ARGN})
    if(EXISTS ${place})
      file(REAL_PATH ${place} notice)
      if(SKBUILD)
        install(FILES ${notice} RENAME ${name}.txt DESTINATION hddl/notices COMPONENT python)
      else()
        install(FILES ${notice} RENAME ${name}.txt DESTINATION ${CMAKE_INSTALL_DOCDIR}/notices)
      endif()
      return()
    endif()
  endforeach()
  set(problem "The licence notice of ${name} was not found. Configure with -DHDDL_${name}_NOTICE=FILE")
  message(WARNING "${problem} before you pass the tools on.")
  # CPack, unlike a plain install, stages its files under this folder.
  install(CODE "if(\"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}\" MATCHES _CPack_Packages)
    message(FATAL_ERROR \"${problem} to make a package.\")
  endif()")
endfunction()
