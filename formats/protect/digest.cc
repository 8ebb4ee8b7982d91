#include "formats/protect/digest.h"

#include <openssl/evp.h>

#include <new>

namespace listdec::protect {
namespace {

// OpenSSL fails here only for lack of memory.
void Require(bool ok) {
  if (!ok) throw std::bad_alloc();
}

const unsigned char* BytesOf(std::string_view text) {
  return reinterpret_cast<const unsigned char*>(text.data());
}

}  // namespace

std::string LittleEndian(uint64_t number, size_t size) {
  std::string bytes;
  for (; bytes.size() < size; number >>= 8) bytes += static_cast<char>(number);
  return bytes;
}

uint64_t FromLittleEndian(std::string_view bytes) {
  uint64_t number = 0;
  for (size_t i = bytes.size(); i-- > 0;) number = number << 8 | static_cast<uint8_t>(bytes[i]);
  return number;
}

Digester::Digester() : state_(EVP_MD_CTX_new(), EVP_MD_CTX_free) {
  Require(state_ != nullptr && EVP_DigestInit_ex(state_.get(), EVP_sha256(), nullptr) == 1);
}

Digester& Digester::Add(std::string_view bytes) {
  Require(EVP_DigestUpdate(state_.get(), bytes.data(), bytes.size()) == 1);
  return *this;
}

std::string Digester::Finish() {
  unsigned char digest[EVP_MAX_MD_SIZE];
  Require(EVP_DigestFinal_ex(state_.get(), digest, nullptr) == 1);
  return {digest, digest + kDigestBytes};
}

std::string Gmac(std::string_view key, uint64_t number, std::string_view first,
                 std::string_view second) {
  const std::unique_ptr<EVP_CIPHER_CTX, void (*)(EVP_CIPHER_CTX*)> state(EVP_CIPHER_CTX_new(),
                                                                         EVP_CIPHER_CTX_free);
  Require(state != nullptr &&
          EVP_EncryptInit_ex(state.get(), EVP_aes_128_gcm(), nullptr, BytesOf(key),
                             BytesOf(LittleEndian(number, 12))) == 1);
  int ignored = 0;
  for (const std::string_view part : {first, second})
    Require(part.empty() || EVP_EncryptUpdate(state.get(), nullptr, &ignored, BytesOf(part),
                                              static_cast<int>(part.size())) == 1);
  unsigned char tag[kDigestBytes];
  Require(EVP_EncryptFinal_ex(state.get(), tag, &ignored) == 1 &&
          EVP_CIPHER_CTX_ctrl(state.get(), EVP_CTRL_GCM_GET_TAG, kDigestBytes, tag) == 1);
  return {tag, tag + kDigestBytes};
}

}  // namespace listdec::protect
