#include "client/cli/text/declaration.h"

#include "client/cli/text/json_members.h"
#include "client/cli/text/pattern.h"
#include "common/source.h"

namespace listdec::cli {

std::string_view WithoutAssignment(std::string_view text) {
  // Names and types, in which a number is only ever a size.
  static const Pattern assignment(
      R"([A-Za-z_](?:[\w.:*&<>,]|[ \t]+[A-Za-z_*&<]|[ \t]*\[[\w; ]*\])*[ \t]*:?=)");
  if (assignment.Take(text)) SkipBlanks(text);
  return text;
}

std::string_view WithoutDeclaration(std::string_view text) {
  // Each ends with the list's own bracket.
  static const Pattern constructor(
      // Go; Java, C# and C++; Rust.
      R"((?:(?:&?\[(?:\d*|\.\.\.)\]\w+|(?:new +\w* *\[\d*\]|(?:const +)?\w+::[\w<>, :]+(?: +\w+)?))\s*(\{))|(?:vec!|&)\s*(\[))"
      // Node's Uint8Array(3) [...]; any call on a list; Kotlin.
      R"(|\w+\(\d+\) (\[)|(?:new +)?[A-Za-z_][\w.:]*\(\s*(\[)|\w+Of(\())");
  // Named arguments, the end of the call, and the length that xxd -i adds.
  static const Pattern ending(
      R"((?:,[^()\[\]]*=[^()\[\]]*|, *[A-Za-z_'"][^()\[\]]*)?\s*\)?(?:\.\w+\(\)|')?[\s;]*(?:[\w ]+_(?:len|LEN) = \d+;)?)");
  const std::string_view value = WithoutAssignment(text);
  std::string_view rest = value;
  const bool is_constructed = constructor.Take(rest);
  if (is_constructed) rest = value.substr(value.size() - rest.size() - 1);
  if (!is_constructed &&
      (value.size() == text.size() || !(value.starts_with('{') || value.starts_with('['))))
    return value;
  const std::string_view list = Bracketed(rest);
  rest.remove_prefix(list.size());
  for (size_t before = 0; before != rest.size(); SkipBlanks(rest)) {
    before = rest.size();
    ending.Take(rest);
  }
  return rest.empty() ? list : value;
}

}  // namespace listdec::cli
