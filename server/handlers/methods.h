// The table of RPCs.
#ifndef LISTDEC_SERVER_HANDLERS_METHODS_H_
#define LISTDEC_SERVER_HANDLERS_METHODS_H_

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "server/handlers/handler.h"

namespace google::protobuf {
class Descriptor;
class MethodDescriptor;
}  // namespace google::protobuf

namespace listdec::server {

class Registry;

struct Method {
  enum class Kind {
    kUnary,
    // A stream with a handler for each message. Several may run at once.
    kPipelined,
    // A stream with one handler, which keeps state while the two sides take turns.
    kTurnTaking,
    // These have no handler, need no token and take no part in admission.
    kHealthCheck,
    kHealthWatch,
  };

  std::string_view name() const { return std::string_view(path).substr(path.rfind('/') + 1); }

  // Null unless it is a method of ListDecoder.
  const google::protobuf::MethodDescriptor* descriptor() const;
  const google::protobuf::Descriptor* request_type() const;

  // "/package.Service/Name".
  std::string path;
  Kind kind;
  std::function<std::unique_ptr<Handler>(std::shared_ptr<Registry>)> make_handler = {};
};

// The path of a method of ListDecoder. A whole path stays as it is.
std::string PathOf(const std::string& name);

template <typename HandlerType>
Method TurnTaking(const std::string& name) {
  return {.path = PathOf(name),
          .kind = Method::Kind::kTurnTaking,
          .make_handler = [](std::shared_ptr<Registry> registry) {
            return std::make_unique<HandlerType>(std::move(registry));
          }};
}

// One line for each file of handlers, which defines that function.
#define LISTDEC_FOR_EACH_HANDLER_FILE(use) \
  use(CodesMethods);                       \
  use(EncodeMethods);                      \
  use(DecodeMethods);                      \
  use(DesignMethods);                      \
  use(EncodeChunksMethods);                \
  use(LocalDecodeMethods);                 \
  use(ReceiveMethods);                     \
  use(ScanMethods);                        \
  use(IdentifyMethods);                    \
  use(ReflectionMethods)

#define LISTDEC_DECLARE_METHODS(function) std::vector<Method> function()
LISTDEC_FOR_EACH_HANDLER_FILE(LISTDEC_DECLARE_METHODS);

std::span<const Method> Methods();

// Null if there is none.
const Method* FindMethod(std::string_view path);

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_HANDLERS_METHODS_H_
