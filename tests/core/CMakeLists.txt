find_library(FEC_LIBRARY fec REQUIRED)

listdec_test(algebra_test
  SOURCES field_test.cc interpolate_test.cc multiplicity_test.cc parallel_test.cc poly_test.cc
          reencoding_test.cc solve_test.cc
  LIBRARIES listdec_core absl::strings ntl gmp)

listdec_test(codes_test
  SOURCES bch_test.cc beyond_test.cc bits_test.cc capacity_test.cc catalog_test.cc code_checks.cc
          erasure_matrix_test.cc identify_test.cc libfec_test.cc limits_test.cc local_test.cc
          multivariate_test.cc nonlinear_test.cc qr_test.cc reed_solomon_test.cc
          rows_test.cc structured_test.cc
  LIBRARIES listdec_test_words absl::strings ${FEC_LIBRARY})
