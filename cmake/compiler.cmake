# Compiler settings for every target of the project.

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
  endif()
  # -O3 lengthens the build and gains nothing: the hot loops are vectorised by hand.
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  find_program(CCACHE ccache)
  if(CCACHE)
    # Without these, ccache gives up on a file that uses a precompiled header.
    set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_SLOPPINESS=pch_defines,time_macros ${CCACHE})
  endif()
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_options(-Wall -Wextra)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 reports these falsely inside std::string, std::vector and its own intrinsics.
  add_compile_options(-Wno-restrict -Wno-maybe-uninitialized -Wno-psabi)
  # Collecting its own garbage less often saves GCC a tenth of its time.
  add_compile_options(--param=ggc-min-heapsize=786432)
endif()
if(NOT CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  # Fused products round otherwise, and replicas on different processors must make the same plans.
  add_compile_options(-ffp-contract=off)
endif()
if(LISTDEC_WERROR)
  add_compile_options(-Werror)
endif()
if(LISTDEC_SANITIZE)
  add_compile_options(-fsanitize=${LISTDEC_SANITIZE} -fno-sanitize-recover=all -O1 -g1)
  add_link_options(-fsanitize=${LISTDEC_SANITIZE})
endif()

# Lets a user link the static libraries into a shared one. Without the second option, that would
# stop the compiler from inlining a library's functions into each other.
function(listdec_make_linkable_anywhere)
  foreach(target IN LISTS ARGN)
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
    target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  endforeach()
endfunction()

# For sources whose speed does not matter. It saves a quarter of their time to compile.
function(listdec_optimise_lightly)
  # GCC 14 will not use a header that was precompiled at another level.
  if(CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    set_source_files_properties(${ARGN} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
  endif()
endfunction()
