// Damages a QR block in 10 places, two more than a scanner corrects, and has a server list every
// text within that distance. Usage: recover_text [HOST:PORT]

#include <iostream>
#include <string>

#include "listdec/client.h"

namespace {

constexpr int kErrors = 10;

absl::Status RecoverText(const std::string& address) {
  const auto client = listdec::Client::Connect(address);
  if (!client.ok()) return client.status();

  listdec::v1::EncodeRequest encode;
  encode.mutable_code()->set_name("qr-26-9");
  for (const char letter : std::string("Hi there!")) encode.add_message(letter);
  const auto encoded = client->Encode(encode);
  if (!encoded.ok()) return encoded.status();

  listdec::v1::ListDecodeRequest decode;
  *decode.mutable_code() = encode.code();
  *decode.mutable_received() = encoded->codeword();
  for (int i = 0; i < kErrors; ++i) decode.set_received(i, decode.received(i) ^ (i + 1));
  decode.mutable_options()->set_max_errors(kErrors);
  const auto decoded = client->ListDecode(decode);
  if (!decoded.ok()) return decoded.status();

  for (const auto& candidate : decoded->candidates()) {
    const std::string text(candidate.message().begin(), candidate.message().end());
    std::cout << text << " (" << candidate.error_positions_size() << " errors)\n";
  }
  return absl::OkStatus();
}

}  // namespace

int main(int argc, char** argv) {
  const absl::Status status = RecoverText(argc > 1 ? argv[1] : "127.0.0.1:50051");
  if (!status.ok()) std::cerr << status << "\n";
  return status.ok() ? 0 : 1;
}
