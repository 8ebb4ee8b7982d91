// Makes an error fit to send.
#ifndef LISTDEC_SERVER_HANDLERS_ERRORS_H_
#define LISTDEC_SERVER_HANDLERS_ERRORS_H_

#include <string>

#include "absl/status/status.h"
#include "listdec/internal/rpc.pb.h"
#include "listdec/v1/listdec.pb.h"

namespace listdec::server {

// The message as valid UTF-8, which a protobuf string must be, and short enough for metadata.
std::string SendableMessage(const absl::Status& status);

// A message about a field starts with its name. This gives that field's path in a message of
// `type`, or nothing if there is no such field.
std::string FieldNamedBy(const absl::Status& status, const google::protobuf::Descriptor* type);

// In both, `request` is the type of the request that failed, or null.
void SetStatus(const absl::Status& status, const google::protobuf::Descriptor* request,
               v1::ItemStatus& out);
internal::Status RpcStatusOf(const absl::Status& status,
                             const google::protobuf::Descriptor* request);

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_HANDLERS_ERRORS_H_
