// The digest that decides whether a repair is right, and the quick checksum that finds damage.
#ifndef LISTDEC_FORMATS_PROTECT_DIGEST_H_
#define LISTDEC_FORMATS_PROTECT_DIGEST_H_

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

struct evp_md_ctx_st;

namespace listdec::protect {

inline constexpr size_t kDigestBytes = 16;

std::string LittleEndian(uint64_t number, size_t size = 8);
uint64_t FromLittleEndian(std::string_view bytes);

// SHA-256, cut to kDigestBytes.
class Digester {
 public:
  Digester();
  Digester& Add(std::string_view bytes);
  std::string Finish();

 private:
  std::shared_ptr<evp_md_ctx_st> state_;
};

// The tag of AES-128-GCM over data that is not encrypted. It is several times as quick as a digest,
// but with a key that all know, it is only a checksum. The nonce is `number` in 12 bytes.
std::string Gmac(std::string_view key, uint64_t number, std::string_view first,
                 std::string_view second = {});

}  // namespace listdec::protect

#endif  // LISTDEC_FORMATS_PROTECT_DIGEST_H_
