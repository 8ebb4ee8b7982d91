# Loading gRPC, Protobuf and Abseil as some fifty shared libraries takes two thirds of the command's
# start, and longer than reading an easy photo. So the command takes them from their archives, where
# those are installed. OpenSSL, zlib and the image libraries stay shared, for their security updates.
function(listdec_start_quickly target)
  get_target_property(grpc gRPC::grpc LOCATION)
  cmake_path(GET grpc PARENT_PATH folder)
  set(archives grpc++ grpc gpr upb address_sorting protobuf re2 absl_base)
  list(TRANSFORM archives REPLACE "(.+)" "${folder}/lib\\1.a")
  foreach(archive IN LISTS archives)
    if(NOT EXISTS ${archive})
      return()
    endif()
  endforeach()
  file(GLOB abseil ${folder}/libabsl_*.a)
  list(APPEND archives ${abseil})
  list(REMOVE_DUPLICATES archives)
  list(JOIN archives "," archives)
  # Ours come first, so that nothing is left for the shared ones, which the linker then drops.
  target_link_libraries(${target} PRIVATE ${ARGN} "$<LINK_GROUP:RESCAN,${archives}>")
  target_link_options(${target} PRIVATE LINKER:--as-needed LINKER:--gc-sections)
endfunction()
