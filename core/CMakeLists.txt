find_library(NTL_LIBRARY ntl REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS *.cc)
add_library(listdec_core STATIC ${core_sources})
add_library(listdec::core ALIAS listdec_core)
target_include_directories(listdec_core
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_features(listdec_core PUBLIC cxx_std_20)
target_link_libraries(listdec_core
  PUBLIC absl::status absl::statusor
  PRIVATE listdec_common absl::cleanup absl::function_ref absl::strings absl::str_format ntl gmp
          Threads::Threads)
# GCC warns that vector types lose their alignment attribute as template arguments.
target_compile_options(listdec_core PRIVATE -Wno-ignored-attributes)
listdec_precompile(listdec_core)
