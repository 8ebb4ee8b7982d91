#include "server/handlers/methods.h"

#include <algorithm>
#include <iterator>

#include "listdec/v1/listdec.pb.h"

namespace listdec::server {
namespace {

std::vector<Method> AllMethods() {
  std::vector<Method> methods;
#define ADD(function) std::ranges::move(function(), std::back_inserter(methods))
  LISTDEC_FOR_EACH_HANDLER_FILE(ADD);
  methods.push_back({.path = "/grpc.health.v1.Health/Check", .kind = Method::Kind::kHealthCheck});
  methods.push_back({.path = "/grpc.health.v1.Health/Watch", .kind = Method::Kind::kHealthWatch});
  return methods;
}

}  // namespace

const google::protobuf::MethodDescriptor* Method::descriptor() const {
  if (!path.starts_with(PathOf(""))) return nullptr;
  return v1::Code::descriptor()->file()->service(0)->FindMethodByName(std::string(name()));
}

const google::protobuf::Descriptor* Method::request_type() const {
  return descriptor() != nullptr ? descriptor()->input_type() : nullptr;
}

std::string PathOf(const std::string& name) {
  return name.starts_with('/') ? name : "/listdec.v1.ListDecoder/" + name;
}

std::span<const Method> Methods() {
  // Never destroyed, since network threads may outlive main.
  static const auto* const methods = new std::vector(AllMethods());
  return *methods;
}

const Method* FindMethod(std::string_view path) {
  const auto found = std::ranges::find(Methods(), path, &Method::path);
  return found == Methods().end() ? nullptr : &*found;
}

}  // namespace listdec::server
