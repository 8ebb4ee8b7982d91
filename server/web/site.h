// What the server offers over HTTP: its unary RPCs, its health and its page.
#ifndef LISTDEC_SERVER_WEB_SITE_H_
#define LISTDEC_SERVER_WEB_SITE_H_

#include <string>
#include <vector>

#include "server/transport/door.h"

namespace listdec::server {

struct SiteOptions {
  // As for Resolve.
  std::string listen;
  // The names under which a browser may reach it, beside those of loopback. If there are any, it
  // is refused under others on every address, and not only on loopback.
  std::vector<std::string> hosts = {};
};

// For ServerOptions.
OpenDoor Site(SiteOptions options);

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_WEB_SITE_H_
