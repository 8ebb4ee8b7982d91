#include "common/text_format.h"

#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "google/protobuf/io/tokenizer.h"
#include "google/protobuf/io/zero_copy_stream_impl_lite.h"

namespace listdec {
namespace {

namespace pb = google::protobuf;

std::string WithAdvice(std::string message) {
  if (message.starts_with("Interpreting non ascii")) {
    return "this character is not ASCII; write straight quotes, or start a comment with #";
  }
  if (message == "Expected identifier, got: {") {
    return "expected a field's name; this is protobuf's text format, not JSON";
  }
  if (message == "Expected identifier, got: /") return "a comment starts with #";
  // `Message type "T" has no field named "F".`
  const std::vector<std::string> parts = absl::StrSplit(message, '"');
  if (parts.size() < 3 || parts[2] != " has no field named ") return message;
  const pb::Descriptor* type =
      pb::DescriptorPool::generated_pool()->FindMessageTypeByName(parts[1]);
  for (int i = 0; type != nullptr && i < type->field_count(); ++i) {
    absl::StrAppend(&message, i == 0 ? " Its fields are " : ", ", type->field(i)->name());
  }
  return message + ". A title or a comment starts with #";
}

// Keeps the first error, as the others tend to follow from it.
struct FirstError final : pb::io::ErrorCollector {
  void AddError(int line, int column, const std::string& message) override {
    if (text.empty()) text = absl::StrCat(line + 1, ":", column + 1, ": ", WithAdvice(message));
  }

  std::string text;
};

void RefuseOctal(const std::string& text, FirstError& error) {
  pb::io::ArrayInputStream stream(text.data(), static_cast<int>(text.size()));
  FirstError left_to_the_parser;
  pb::io::Tokenizer tokens(&stream, &left_to_the_parser);
  tokens.set_comment_style(pb::io::Tokenizer::SH_COMMENT_STYLE);
  while (tokens.Next()) {
    const pb::io::Tokenizer::Token& token = tokens.current();
    if (token.text.size() > 1 && token.text[0] == '0' && absl::ascii_isdigit(token.text[1])) {
      error.AddError(token.line, token.column,
                     "this number has a leading zero; drop it, or write 0x");
    }
  }
}

}  // namespace

absl::Status ParseTextFormat(const std::string& text, const std::string& source,
                             pb::Message& message, pb::TextFormat::ParseInfoTree* locations) {
  // Text copied from a web page holds no-break spaces, and files joined with cat byte-order marks.
  const std::string plain = absl::StrReplaceAll(text, {{"\u00A0", " "}, {"\uFEFF", " "}});
  FirstError error;
  RefuseOctal(plain, error);
  pb::TextFormat::Parser parser;
  parser.RecordErrorsTo(&error);
  parser.WriteLocationsTo(locations);
  if (parser.ParseFromString(plain, &message) && error.text.empty()) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat(source, ":", error.text));
}

}  // namespace listdec
