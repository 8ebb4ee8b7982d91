find_package(benchmark REQUIRED)
find_library(FEC_LIBRARY fec REQUIRED)

add_executable(listdec_bench budget_bench.cc channel_bench.cc decode_bench.cc file_bench.cc main.cc
                             radio_bench.cc radio_trial.cc scan_bench.cc shard_bench.cc
                             structured_bench.cc sweep_bench.cc workload.cc
                             ../core/bench/kernel_bench.cc ../core/bench/peer_bench.cc)
target_include_directories(listdec_bench PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(listdec_bench PRIVATE listdec_formats listdec_test_downlink listdec_test_label
                                            listdec_test_words absl::str_format absl::strings
                                            benchmark::benchmark ntl gmp isal ZXing zbar ${FEC_LIBRARY})

add_executable(listdec_radii radii.cc)
target_link_libraries(listdec_radii PRIVATE listdec_core)

if(TARGET listdec_cli)
  add_executable(listdec_picture picture.cc workload.cc)
  target_link_libraries(listdec_picture PRIVATE listdec_cli listdec_core benchmark::benchmark ntl gmp)
  add_executable(listdec_radio_picture radio_picture.cc radio_trial.cc)
  target_link_libraries(listdec_radio_picture PRIVATE listdec_cli listdec_test_downlink)
endif()
