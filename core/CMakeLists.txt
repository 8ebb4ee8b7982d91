add_library(listdec_core INTERFACE)
add_library(listdec::core ALIAS listdec_core)
target_include_directories(listdec_core INTERFACE include)
target_link_libraries(listdec_core INTERFACE absl::status absl::statusor)
