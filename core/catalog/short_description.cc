// Reads FAMILY(KEY=VALUE, ...). A family that is added to code_spec.h needs no change here.
#include <algorithm>
#include <array>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "common/big_integer.h"
#include "common/printable.h"
#include "common/source.h"
#include "common/status_macros.h"
#include "core/catalog/description_keys.h"
#include "core/field/field_info.h"
#include "listdec/catalog.h"

namespace listdec {
namespace {

using description::Key;
using description::Keys;
using description::Slot;

struct Alias {
  const char* alias;
  const char* full_name;
};

constexpr std::array<Alias, 12> kAliases = {{
    {.alias = "rs", .full_name = "reed_solomon"},
    {.alias = "cyclic", .full_name = "cyclic_reed_solomon"},
    {.alias = "interleaved", .full_name = "interleaved_reed_solomon"},
    {.alias = "folded", .full_name = "folded_reed_solomon"},
    {.alias = "pv", .full_name = "parvaresh_vardy"},
    {.alias = "multivariate", .full_name = "multivariate_multiplicity"},
    {.alias = "n", .full_name = "length"},
    {.alias = "k", .full_name = "dimension"},
    {.alias = "t", .full_name = "errors"},
    {.alias = "q", .full_name = "field"},
    // As reedsolo names them.
    {.alias = "fcr", .full_name = "first_root"},
    {.alias = "prim", .full_name = "field.modulus"},
}};

std::string CanonicalName(std::string_view written) {
  std::string name = absl::AsciiStrToLower(std::string(written));
  std::ranges::replace(name, '-', '_');
  for (const auto& [alias, full_name] : kAliases) {
    if (name == alias) return full_name;
  }
  return name;
}

std::string NameWithAlias(const std::string& name) {
  for (const auto& [alias, full_name] : kAliases) {
    if (name == full_name) return absl::StrCat(name, " (", alias, ")");
  }
  return name;
}

// A server reads a description without charging for it.
constexpr size_t kMaxRange = 1 << 16;

std::optional<mpz_class> ParseInteger(std::string_view text) {
  constexpr size_t kMaxDigits = 200;
  const bool hex = text.starts_with("0x") || text.starts_with("0X");
  if (hex) text.remove_prefix(2);
  if (text.empty() || text.size() > kMaxDigits || (!hex && text.size() > 1 && text[0] == '0') ||
      !std::ranges::all_of(text, hex ? absl::ascii_isxdigit : absl::ascii_isdigit))
    return std::nullopt;
  return mpz_class(std::string(text), hex ? 16 : 10);
}

class Parser {
 public:
  Parser(std::string_view text, std::string_view name)
      : source_{.name = std::string(name), .text = std::string(text)}, rest_(source_.text) {}

  // Reads "FAMILY(".
  bool TakeOpening() {
    family_name_ = TakeWord();
    return !family_name_.empty() && Take('(');
  }

  absl::StatusOr<CodeSpec> Parse() {
    if (!TakeOpening()) return Expected("a description such as rs(n=255,k=127,field=2^8)");
    RETURN_IF_ERROR(ChooseFamily());
    while (!Take(')')) {
      RETURN_IF_ERROR(TakeSetting());
      Take(',');
    }
    SkipBlanks(rest_);
    if (!rest_.empty()) return Expected("the end of the description");
    CountPoints();
    RETURN_IF_ERROR(ApplyParity());
    for (const ElementList& list : element_lists_) RETURN_IF_ERROR(StoreElements(list));
    return spec_;
  }

 private:
  // Elements of the field, which is known only at the end.
  struct ElementList {
    Slot slot;
    std::string_view place;
    std::vector<mpz_class> numbers;
  };

  bool Take(char mark) {
    SkipBlanks(rest_);
    if (!rest_.starts_with(mark)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::string_view TakeWord() {
    SkipBlanks(rest_);
    const std::string_view word = rest_.substr(0, rest_.find_first_of("()[]{}=,# \t\n"));
    rest_.remove_prefix(word.size());
    return word;
  }

  absl::Status Expected(const std::string& what) const {
    return source_.ErrorAt(rest_, absl::StrCat("expected ", what, ", but found ",
                                               rest_.empty() ? "the end" : Excerpt(rest_)));
  }

  absl::Status ChooseFamily() {
    std::vector<std::string> names;
    ForEachFamily([&]<class Spec>(const Spec& /*empty*/) {
      names.push_back(NameWithAlias(Spec::kName));
      if (CanonicalName(family_name_) != Spec::kName) return;
      Keys keys;
      Spec::VisitFields(spec_.family.emplace<Spec>(), keys);
      keys("field", spec_.field);
      if constexpr (
          requires(Spec spec) { spec.dimension; } && !requires(Spec spec) { spec.order; } &&
          !requires(Spec spec) { spec.folding; })
        keys("nsym", parity_);
      keys_ = std::move(keys).All();
    });
    if (!keys_.empty()) return absl::OkStatus();
    return source_.ErrorAt(
        family_name_, absl::StrCat(Excerpt(family_name_), " is not a family; the families are ",
                                   absl::StrJoin(names, ", ")));
  }

  absl::StatusOr<Slot> FindKey(std::string_view name) const {
    std::vector<std::string> names;
    for (const Key& key : keys_) {
      if (key.name == CanonicalName(name)) return key.slot;
      if (key.name.find('.') == std::string::npos) names.push_back(NameWithAlias(key.name));
    }
    return source_.ErrorAt(
        name, absl::StrCat(Excerpt(name), " is not a key of this family; its keys are ",
                           absl::StrJoin(names, ", ")));
  }

  absl::Status TakeSetting() {
    const std::string_view key = TakeWord();
    if (key.empty()) return Expected("KEY=VALUE or \")\"");
    if (!Take('=')) {
      return source_.ErrorAt(
          key, "expected KEY=VALUE, as in rs(n=255,k=127,field=2^8), but found " + Excerpt(key));
    }
    ASSIGN_OR_RETURN(const Slot slot, FindKey(key));
    if (!given_.insert(slot.path).second) {
      return source_.ErrorAt(key, Excerpt(key) + " is given twice");
    }
    if (!slot.is_list) return TakeValue(slot);
    if (slot.path == "points.elements" || slot.path == "multipliers") return TakeElements(slot);
    if (!Take('[')) return Expected("a list such as [1,2,3]");
    while (!Take(']')) {
      RETURN_IF_ERROR(TakeValue(slot));
      Take(',');
    }
    return absl::OkStatus();
  }

  absl::Status TakeValue(const Slot& slot) {
    const std::string_view value = TakeWord();
    if (value.empty()) return Expected("a value");
    if (!slot.is_text && value.size() > 1 && value[0] == '0' && absl::ascii_isdigit(value[1])) {
      // Protobuf's text format would read it as octal.
      return source_.ErrorAt(value, Excerpt(value) + " has a leading zero; drop it, or write 0x");
    }
    const char* const wanted = slot.store(value);
    if (wanted == nullptr) return absl::OkStatus();
    return source_.ErrorAt(
        value, absl::StrCat(slot.field, " is ", Excerpt(value), ", but must be ", wanted));
  }

  absl::Status TakeElements(const Slot& slot) {
    SkipBlanks(rest_);
    ElementList& list = element_lists_.emplace_back(ElementList{slot, rest_, {}});
    if (!Take('[')) {
      if (rest_.substr(0, rest_.find_first_of(",)")).find("..") == std::string_view::npos)
        return Expected("a list such as [1,2,3] or 1..3");
      return TakeRange(list);
    }
    while (!Take(']')) {
      RETURN_IF_ERROR(TakeRange(list));
      Take(',');
    }
    return absl::OkStatus();
  }

  // A number, or FIRST..LAST.
  absl::Status TakeRange(ElementList& list) {
    const std::string_view word = TakeWord();
    if (word.empty()) return Expected("a value");
    const size_t dots = word.find("..");
    const std::optional<mpz_class> first = ParseInteger(word.substr(0, dots));
    const std::optional<mpz_class> last =
        dots == std::string_view::npos ? first : ParseInteger(word.substr(dots + 2));
    if (!first || !last || *last < *first) {
      return source_.ErrorAt(
          word,
          absl::StrCat(
              list.slot.field, " is ", Excerpt(word),
              ", but must be a whole number with no leading zero, or a rising range such as 1..7"));
    }
    if (*last > *first && *last - *first + list.numbers.size() >= kMaxRange)
      return source_.ErrorAt(word, absl::StrCat("ranges may give at most ", kMaxRange, " numbers"));
    for (mpz_class number = *first; number <= *last; ++number) list.numbers.push_back(number);
    return absl::OkStatus();
  }

  // In a field above 2^64, a list is the API's 64-bit values, unless it has just one number for
  // each position.
  absl::Status StoreElements(const ElementList& list) {
    const absl::StatusOr<FieldInfo> field = ParseFieldOrder(spec_.field);
    const uint32_t length = std::visit(
        [](const auto& spec) -> uint32_t {
          if constexpr (requires { spec.length; }) return spec.length;
          return 0;
        },
        spec_.family);
    const bool is_plain = list.numbers.size() == length ||
                          std::ranges::any_of(list.numbers, [](const mpz_class& number) {
                            return ValuesNeeded(number) > 1;
                          });
    const size_t limbs = field.ok() && is_plain ? field->size.size() : 1;
    std::vector<uint64_t> values;
    for (const mpz_class& number : list.numbers) {
      if (ValuesNeeded(number) > limbs) {
        return source_.ErrorAt(list.place,
                               absl::StrCat(list.slot.field, " has ", Excerpt(number.get_str()),
                                            ", but each must be an element of the field"));
      }
      AppendValues(number, limbs, values);
    }
    for (const uint64_t value : values) list.slot.store(std::to_string(value));
    return absl::OkStatus();
  }

  void CountPoints() {
    const auto points = std::ranges::find(element_lists_, "points.elements",
                                          [](const ElementList& list) { return list.slot.path; });
    if (points == element_lists_.end() || !given_.insert("length").second) return;
    std::visit(
        [&](auto& spec) {
          if constexpr (requires { spec.length; }) spec.length = points->numbers.size();
        },
        spec_.family);
  }

  // Any two of n, k and nsym give the third.
  absl::Status ApplyParity() {
    if (!given_.contains("nsym")) return absl::OkStatus();
    return std::visit(
        [&](auto& spec) {
          if constexpr (requires { spec.dimension; }) {
            if (!given_.contains("length")) spec.length = spec.dimension + parity_;
            if (!given_.contains("dimension") && parity_ < spec.length)
              spec.dimension = spec.length - parity_;
            if (uint64_t{spec.dimension} + parity_ != spec.length || spec.dimension == 0) {
              return source_.Error(absl::StrCat(
                  "nsym is ", parity_, ", but must be n - k, where n is ", spec.length,
                  " and k is ", spec.dimension, "; give two of the three, with k at least 1"));
            }
          }
          return absl::OkStatus();
        },
        spec_.family);
  }

  const Source source_;
  std::string_view rest_;
  std::string_view family_name_;
  CodeSpec spec_;
  // They refer to `spec_`.
  std::vector<Key> keys_;
  std::set<std::string> given_;
  uint32_t parity_ = 0;
  std::vector<ElementList> element_lists_;
};

}  // namespace

bool IsShortDescription(std::string_view text) { return Parser(text, "").TakeOpening(); }

absl::StatusOr<CodeSpec> ParseShortDescription(std::string_view text, std::string_view source) {
  return Parser(text, source).Parse();
}

}  // namespace listdec
