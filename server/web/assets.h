// The files of server/web/page, which the build turns into source.
#ifndef LISTDEC_SERVER_WEB_ASSETS_H_
#define LISTDEC_SERVER_WEB_ASSETS_H_

#include <span>
#include <string_view>

namespace listdec::server {

struct Asset {
  std::string_view name;
  std::string_view text;
};

std::span<const Asset> Assets();

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_WEB_ASSETS_H_
