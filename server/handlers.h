// What each RPC does, apart from transport. All may compute for long, so they run on workers.
#ifndef LISTDEC_SERVER_HANDLERS_H_
#define LISTDEC_SERVER_HANDLERS_H_

#include "absl/status/status.h"
#include "listdec/budget.h"
#include "listdec/v1/listdec.pb.h"
#include "server/registry.h"

namespace listdec::server {

absl::Status Handle(Registry& registry, const v1::ListCodesRequest& request, const Budget& budget,
                    v1::ListCodesResponse& response);
absl::Status Handle(Registry& registry, const v1::GetCodeRequest& request, const Budget& budget,
                    v1::Code& response);
absl::Status Handle(Registry& registry, const v1::EncodeRequest& request, const Budget& budget,
                    v1::EncodeResponse& response);
absl::Status Handle(Registry& registry, const v1::ListDecodeRequest& request, const Budget& budget,
                    v1::ListDecodeResponse& response);
absl::Status Handle(Registry& registry, const v1::ListRecoverRequest& request, const Budget& budget,
                    v1::ListRecoverResponse& response);

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_HANDLERS_H_
