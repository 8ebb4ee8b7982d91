#include "tests/fuzz/random_message.h"

#include <google/protobuf/descriptor.h>
#include <google/protobuf/message.h>

#include <array>
#include <bit>
#include <limits>

namespace listdec::fuzz {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

uint8_t Choices::Byte() {
  if (bytes_.empty()) return 0;
  const uint8_t byte = bytes_.front();
  bytes_ = bytes_.subspan(1);
  return byte;
}

uint64_t Choices::Number() {
  const uint8_t kind = Byte();
  if (kind < 192) return kind % 24;
  if (kind < 224) return Byte();
  if (kind < 240) return (uint64_t{1} << Byte() % 64) + kind % 3 - 1;
  if (kind == 255) return std::numeric_limits<uint64_t>::max();
  uint64_t number = 0;
  for (int i = 0; i < 2 + kind % 7; ++i) number = number << 8 | Byte();
  return number;
}

std::string Choices::Rest() {
  std::string rest(bytes_.begin(), bytes_.end());
  bytes_ = {};
  return rest;
}

std::string Choices::Text() {
  constexpr std::array kKnown = {"13",    "16",      "2^8",      "257",         "2",
                                 "3",     "7",       "4",        "9",           "2^9",
                                 "2^20",  "5^7",     "babybear", "mersenne31",  "goldilocks",
                                 "bn254", "qr-26-9", "jt65",     "aztec-17-10", "pdf417-9-5"};
  const uint8_t kind = Byte();
  if (kind < 224) return kKnown[kind % kKnown.size()];
  if (kind < 240) {
    const std::string base = std::to_string(Number());
    return kind % 2 == 0 ? base : base + "^" + std::to_string(Number());
  }
  // Strings in the API are UTF-8; the raw mode covers other bytes.
  std::string text(Byte() % 24, ' ');
  for (char& c : text) c = static_cast<char>(Byte() % 128);
  return text;
}

void Choices::Fill(Message& message) {
  const google::protobuf::Reflection& reflection = *message.GetReflection();
  for (int i = 0; i < message.GetDescriptor()->field_count() && !bytes_.empty(); ++i) {
    const FieldDescriptor* const field = message.GetDescriptor()->field(i);
    const bool repeated = field->is_repeated();
    // Of the members of a oneof, the last one set wins.
    const bool rare = repeated || field->containing_oneof() != nullptr;
    const uint8_t kind = Byte();
    const int count = rare && kind < 160 ? 0 : (repeated ? kind % 32 : 1);
    for (int item = 0; item < count; ++item) {
#define PUT(Type, value)                                  \
  repeated ? reflection.Add##Type(&message, field, value) \
           : reflection.Set##Type(&message, field, value)
      switch (field->cpp_type()) {
        case FieldDescriptor::CPPTYPE_MESSAGE:
          Fill(repeated ? *reflection.AddMessage(&message, field)
                        : *reflection.MutableMessage(&message, field));
          break;
        case FieldDescriptor::CPPTYPE_STRING:
          PUT(String, Text());
          break;
        case FieldDescriptor::CPPTYPE_BOOL:
          PUT(Bool, Byte() >= 192);
          break;
        case FieldDescriptor::CPPTYPE_ENUM:
          PUT(EnumValue, static_cast<int>(Number()));
          break;
        case FieldDescriptor::CPPTYPE_INT32:
          PUT(Int32, static_cast<int32_t>(Number()));
          break;
        case FieldDescriptor::CPPTYPE_UINT32:
          PUT(UInt32, static_cast<uint32_t>(Number()));
          break;
        case FieldDescriptor::CPPTYPE_INT64:
          PUT(Int64, static_cast<int64_t>(Number()));
          break;
        case FieldDescriptor::CPPTYPE_UINT64:
          PUT(UInt64, Number());
          break;
        case FieldDescriptor::CPPTYPE_FLOAT:
          PUT(Float, static_cast<float>(Number()) / 8);
          break;
        case FieldDescriptor::CPPTYPE_DOUBLE:
          PUT(Double, Byte() < 240 ? static_cast<double>(Number()) / 8
                                   : std::bit_cast<double>(Number() << 52));
          break;
      }
#undef PUT
    }
  }
}

}  // namespace listdec::fuzz
