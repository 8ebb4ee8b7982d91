# Writes OUTPUT, a source that defines Assets() with the text of each of FILES. Run it with cmake -P.
set(entries "")
foreach(path IN LISTS FILES)
  cmake_path(GET path FILENAME name)
  file(READ ${path} text)
  string(APPEND entries "{\"${name}\", R\"listdec_asset(${text})listdec_asset\"},\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"server/web/assets.h\"
namespace listdec::server {
static constexpr Asset kAssets[] = {\n${entries}};
std::span<const Asset> Assets() { return kAssets; }
}\n")
