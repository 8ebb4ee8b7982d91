// Protobuf's text format, with errors that a person can act on.
#ifndef LISTDEC_COMMON_TEXT_FORMAT_H_
#define LISTDEC_COMMON_TEXT_FORMAT_H_

#include <string>

#include "absl/status/status.h"
#include "google/protobuf/text_format.h"

namespace listdec {

// `text` is as DecodeText returns it. An error starts "SOURCE:LINE:COLUMN: ". A number with a
// leading zero is one, since the format would read it as octal.
absl::Status ParseTextFormat(const std::string& text, const std::string& source,
                             google::protobuf::Message& message,
                             google::protobuf::TextFormat::ParseInfoTree* locations = nullptr);

}  // namespace listdec

#endif  // LISTDEC_COMMON_TEXT_FORMAT_H_
