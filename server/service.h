// Connects gRPC's callback API to the handlers.
#ifndef LISTDEC_SERVER_SERVICE_H_
#define LISTDEC_SERVER_SERVICE_H_

#include <memory>

#include "server/registry.h"
#include "server/worker_pool.h"

namespace grpc {
class Service;
}  // namespace grpc

namespace listdec::server {

// The ListDecoder service. `registry` and `workers` must outlive every call.
std::unique_ptr<grpc::Service> MakeService(Registry& registry, WorkerPool& workers);

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_SERVICE_H_
