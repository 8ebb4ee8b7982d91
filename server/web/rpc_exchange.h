// One RPC over HTTP. It passes the same gate as one over gRPC.
#ifndef LISTDEC_SERVER_WEB_RPC_EXCHANGE_H_
#define LISTDEC_SERVER_WEB_RPC_EXCHANGE_H_

#include <memory>

#include "server/transport/service.h"
#include "server/web/connect.h"

namespace listdec::server {

std::shared_ptr<Exchange> MakeRpcExchange(Service& service, HttpHead head, Codec codec,
                                          HttpWire& wire);

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_WEB_RPC_EXCHANGE_H_
