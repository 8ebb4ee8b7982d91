// Which protected file this is, when damage may hold pieces of others.
#ifndef LISTDEC_FORMATS_PROTECT_FIND_LAYOUT_H_
#define LISTDEC_FORMATS_PROTECT_FIND_LAYOUT_H_

#include "formats/protect/damaged_file.h"
#include "formats/protect/layout.h"

namespace listdec::protect {

// That of the descriptor which accounts for most of the file.
absl::StatusOr<Layout> FindLayout(const DamagedFile& file);

}  // namespace listdec::protect

#endif  // LISTDEC_FORMATS_PROTECT_FIND_LAYOUT_H_
