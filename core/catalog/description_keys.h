// The keys of a short description, which follow from a spec's VisitFields.
#ifndef LISTDEC_CORE_CATALOG_DESCRIPTION_KEYS_H_
#define LISTDEC_CORE_CATALOG_DESCRIPTION_KEYS_H_

#include <charconv>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/escaping.h"
#include "absl/strings/str_split.h"

namespace listdec::description {

// Each Store keeps the value that `text` spells and returns null, or returns what would work.

template <std::unsigned_integral T>
const char* Store(std::string_view text, T& number) {
  const bool hex = text.starts_with("0x") || text.starts_with("0X");
  if (hex) text.remove_prefix(2);
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number, hex ? 16 : 10);
  if (error == std::errc() && stop == end) return nullptr;
  return sizeof(T) == 4 ? "a whole number below 2^32" : "a whole number below 2^64";
}

inline const char* Store(std::string_view text, bool& value) {
  value = text == "true" || text == "True" || text == "t" || text == "1";
  const bool is_false = text == "false" || text == "False" || text == "f" || text == "0";
  return value || is_false ? nullptr : "true or false";
}

inline const char* Store(std::string_view text, std::string& value) {
  value = text;
  if (!text.starts_with('"') && !text.starts_with('\'')) return nullptr;
  const bool closed = text.size() > 1 && text.back() == text.front();
  return closed && absl::CUnescape(value.substr(1, text.size() - 2), &value) ? nullptr
                                                                             : "a valid string";
}

template <class T>
const char* Store(std::string_view text, std::vector<T>& list);

template <class T>
concept Part = requires(T part) { T::VisitFields(part, [](const char*, auto&) {}); };

// A part within a list, as protobuf's text format writes it without spaces.
template <Part T>
const char* Store(std::string_view text, T& part) {
  bool valid = text.starts_with('<') && text.ends_with('>');
  const std::string inside(valid ? text.substr(1, text.size() - 2) : "");
  for (const absl::string_view setting : absl::StrSplit(inside, ';', absl::SkipEmpty())) {
    const std::pair<std::string, std::string> pair =
        absl::StrSplit(setting, absl::MaxSplits(':', 1));
    bool stored = false;
    T::VisitFields(part, [&](const char* name, auto& member) {
      if (name == pair.first) stored = Store(pair.second, member) == nullptr;
    });
    valid = valid && stored;
  }
  return valid ? nullptr : "written as <KEY:VALUE;KEY:VALUE>";
}

template <class T>
const char* Store(std::string_view text, std::vector<T>& list) {
  return Store(text, list.emplace_back());
}

// A value that a description can set.
struct Slot {
  // "points.powers_of", and its last part.
  std::string path;
  std::string field;
  bool is_list;
  bool is_text;
  std::function<const char*(std::string_view)> store;
};

struct Key {
  std::string name;
  Slot slot;
};

// The keys of one spec. Of two with the same name, the first wins. A part such as `points` offers
// its own name for its first field, and each field both as `points.x` and as plain `x`.
class Keys {
 public:
  template <class T>
  void operator()(const char* name, T& member) {
    if constexpr (Part<T>) {
      AddPart(name, member, [] {});
    } else {
      own_.push_back({name, SlotOf("", name, member, [] {})});
    }
  }

  // A part that is not mentioned stays absent, so the slots refer to a copy.
  template <Part T>
  void operator()(const char* name, std::optional<T>& member) {
    const auto given = std::make_shared<T>();
    AddPart(name, *given, [given, &member] { member = *given; });
  }

  std::vector<Key> All() && {
    own_.insert(own_.end(), nested_.begin(), nested_.end());
    return std::move(own_);
  }

 private:
  template <class T>
  static Slot SlotOf(const std::string& prefix, const char* name, T& member,
                     const std::function<void()>& on_set) {
    constexpr bool kIsText = std::is_same_v<T, std::string>;
    return {.path = prefix + name,
            .field = name,
            .is_list = std::ranges::range<T> && !kIsText,
            .is_text = kIsText,
            .store = [&member, on_set](std::string_view text) {
              const char* const wanted = Store(text, member);
              on_set();
              return wanted;
            }};
  }

  template <Part T>
  void AddPart(const std::string& part_name, T& part, const std::function<void()>& on_set) {
    bool first = true;
    T::VisitFields(part, [&](const char* name, auto& member) {
      const Slot slot = SlotOf(part_name + ".", name, member, on_set);
      nested_.push_back({slot.path, slot});
      if (std::exchange(first, false)) {
        own_.push_back({part_name, slot});
      } else {
        nested_.push_back({name, slot});
      }
    });
  }

  std::vector<Key> own_;
  std::vector<Key> nested_;
};

}  // namespace listdec::description

#endif  // LISTDEC_CORE_CATALOG_DESCRIPTION_KEYS_H_
