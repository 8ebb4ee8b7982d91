// Methods that take and give JSON. Converting is work like any other, and is admitted as such.
#ifndef LISTDEC_SERVER_WEB_JSON_METHOD_H_
#define LISTDEC_SERVER_WEB_JSON_METHOD_H_

#include "server/handlers/methods.h"

namespace listdec::server {

// `method` must be a unary one of ListDecoder. The result lasts for ever.
const Method& InJson(const Method& method);

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_WEB_JSON_METHOD_H_
