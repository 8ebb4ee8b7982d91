// From gRPC's statuses to ours.
#ifndef LISTDEC_CLIENT_ERRORS_H_
#define LISTDEC_CLIENT_ERRORS_H_

#include "absl/status/status.h"
#include "grpcpp/support/status.h"

namespace listdec::client_internal {

// It keeps the details of the trailer, for DetailsOf.
absl::Status FromGrpc(const grpc::Status& status);

}  // namespace listdec::client_internal

#endif  // LISTDEC_CLIENT_ERRORS_H_
