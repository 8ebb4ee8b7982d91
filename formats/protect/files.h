// The input and the output. Both need access at any offset, so a stream goes through a temporary
// file.
#ifndef LISTDEC_FORMATS_PROTECT_FILES_H_
#define LISTDEC_FORMATS_PROTECT_FILES_H_

#include <fstream>
#include <memory>
#include <optional>

#include "common/atomic_file.h"
#include "common/binary_file.h"
#include "formats/protect/layout.h"
#include "listdec/protect.h"

namespace listdec::protect {

struct Files {
  // The output is opened first, so that a bad one is refused before a stream is used up.
  static absl::StatusOr<Files> Open(const FileInput& input,
                                    const std::optional<FileOutput>& output);

  absl::Status Commit(const std::optional<Attributes>& given) const;

  std::unique_ptr<const BinaryFile> in;
  // If the input is an ordinary file.
  std::optional<Attributes> attributes;
  // Null without an output.
  std::unique_ptr<AtomicFile> out;
  // Where that is copied to, if anywhere.
  std::ostream* stream = nullptr;
  std::unique_ptr<std::ofstream> pipe;
};

}  // namespace listdec::protect

#endif  // LISTDEC_FORMATS_PROTECT_FILES_H_
