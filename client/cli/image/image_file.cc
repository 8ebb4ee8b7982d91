#include "client/cli/image/image_file.h"

#include <png.h>

#include <algorithm>
#include <array>
#include <csetjmp>
#include <cstdio>
#include <cstring>
#include <vector>

// It needs FILE and size_t first.
#include <jpeglib.h>

#include "absl/strings/str_cat.h"
#include "common/status_macros.h"
#include "listdec/qr.h"

namespace listdec::cli {
namespace {

constexpr std::string_view kPngStart = "\x89PNG\r\n\x1a\n";
constexpr std::string_view kJpegStart = "\xff\xd8\xff";
constexpr char kWhite = '\xff';
// Cameras write about ten. Each more costs a pass over the image, for a few bytes of file.
constexpr int kMaxScans = 100;

absl::Status Allocate(uint32_t width, uint32_t height, Bitmap& image) {
  RETURN_IF_ERROR(GreyImage::CheckSize(width, height));
  image = {width, height, std::string(size_t{width} * height, kWhite)};
  return absl::OkStatus();
}

// From the first directory of EXIF data: 1 to 8, or 1 if there is none.
uint32_t OrientationOf(std::string_view tiff) {
  constexpr uint32_t kOrientationTag = 0x112;
  const auto number = [&](size_t at, size_t size) {
    uint32_t value = 0;
    for (size_t i = 0; i < size && at + size <= tiff.size(); ++i)
      value = value << 8 | static_cast<uint8_t>(tiff[at + (tiff[0] == 'M' ? i : size - 1 - i)]);
    return value;
  };
  const size_t directory = number(4, 4);
  for (size_t i = 0; i < number(directory, 2); ++i) {
    const size_t entry = directory + 2 + 12 * i;
    if (number(entry, 2) == kOrientationTag && number(entry + 8, 2) - 1 < 8)
      return number(entry + 8, 2);
  }
  return 1;
}

Bitmap Upright(Bitmap stored, uint32_t orientation) {
  if (orientation == 1) return stored;
  const bool swaps = orientation > 4;
  const bool flips_x = orientation == 2 || orientation == 3 || orientation > 6;
  const bool flips_y = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
  Bitmap image = {swaps ? stored.height : stored.width, swaps ? stored.width : stored.height,
                  stored.pixels};
  const ptrdiff_t width = image.width;
  const ptrdiff_t height = image.height;
  const ptrdiff_t next_column = flips_x ? -1 : 1;
  const ptrdiff_t next_row = (flips_y ? -1 : 1) * ptrdiff_t{stored.width};
  const ptrdiff_t right = swaps ? next_row : next_column;
  const ptrdiff_t down = swaps ? next_column : next_row;
  const char* const corner =
      &stored.pixels[(flips_y ? stored.height - 1 : 0) * size_t{stored.width} +
                     (flips_x ? stored.width - 1 : 0)];
  char* const out = image.pixels.data();
  // In strips, whose stored rows stay in the cache.
  constexpr ptrdiff_t kStrip = 64;
  for (ptrdiff_t first = 0; first < width; first += kStrip) {
    const ptrdiff_t end = std::min(first + kStrip, width);
    for (ptrdiff_t y = 0; y < height; ++y) {
      for (ptrdiff_t x = first; x < end; ++x) out[y * width + x] = corner[y * down + x * right];
    }
  }
  return image;
}

// Both libraries leave by longjmp, so all that must outlive an error is here.
struct Decoding {
  [[noreturn]] void Fail(const char* reason) {
    status = absl::InvalidArgumentError(absl::StrCat("the image is broken (", reason, ")"));
    std::longjmp(failure, 1);
  }

  std::string_view rest;
  Bitmap image = {};
  uint32_t orientation = 1;
  absl::Status status = {};
  std::vector<uint8_t> row = {};
  std::jmp_buf failure = {};
};

void ReadPng(png_structp png, png_infop info, Decoding& d) {
  if (setjmp(d.failure) != 0) return;
  png_set_read_fn(png, &d, [](png_structp reader, png_bytep out, size_t size) {
    Decoding& own = *static_cast<Decoding*>(png_get_io_ptr(reader));
    if (size > own.rest.size()) own.Fail("it is cut off");
    std::memcpy(out, own.rest.data(), size);
    own.rest.remove_prefix(size);
  });
  png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
  png_read_info(png, info);
  d.status = Allocate(png_get_image_width(png, info), png_get_image_height(png, info), d.image);
  if (!d.status.ok()) return;
  png_bytep exif = nullptr;
  if (png_uint_32 size = 0; png_get_eXIf_1(png, info, &size, &exif) != 0)
    d.orientation = OrientationOf({reinterpret_cast<char*>(exif), size});
  png_color_16 white = {0, 255, 255, 255, 255};
  png_set_expand(png);
  png_set_scale_16(png);
  png_set_rgb_to_gray(png, PNG_ERROR_ACTION_NONE, 0.299, 0.587);
  png_set_background(png, &white, PNG_BACKGROUND_GAMMA_SCREEN, 0, 1);
  const int passes = png_set_interlace_handling(png);
  png_read_update_info(png, info);
  if (png_get_rowbytes(png, info) != d.image.width) {
    d.image = {};
    d.Fail("it does not turn into grey");
  }
  for (size_t y = 0; y < size_t{d.image.height} * passes; ++y)
    png_read_row(png, nullptr,
                 reinterpret_cast<png_bytep>(&d.image.pixels[y % d.image.height * d.image.width]));
}

void ReadJpeg(jpeg_decompress_struct& jpeg, jpeg_progress_mgr& progress, Decoding& d) {
  if (setjmp(d.failure) != 0) return;
  jpeg_create_decompress(&jpeg);
  jpeg.progress = &progress;
  jpeg_mem_src(&jpeg, reinterpret_cast<const uint8_t*>(d.rest.data()), d.rest.size());
  jpeg_save_markers(&jpeg, JPEG_APP0 + 1, 0xffff);
  jpeg_read_header(&jpeg, TRUE);
  d.status = Allocate(jpeg.image_width, jpeg.image_height, d.image);
  if (!d.status.ok()) return;
  for (jpeg_saved_marker_ptr marker = jpeg.marker_list; marker != nullptr; marker = marker->next) {
    const std::string_view data(reinterpret_cast<char*>(marker->data), marker->data_length);
    if (data.starts_with("Exif") && data.size() > 6) d.orientation = OrientationOf(data.substr(6));
  }
  const bool is_cmyk = jpeg.num_components == 4;
  jpeg.out_color_space = is_cmyk ? JCS_CMYK : JCS_GRAYSCALE;
  d.row.resize(4 * size_t{d.image.width});
  jpeg_start_decompress(&jpeg);
  for (size_t y = 0; y < d.image.height; ++y) {
    auto* const grey = reinterpret_cast<uint8_t*>(&d.image.pixels[y * d.image.width]);
    uint8_t* row = is_cmyk ? d.row.data() : grey;
    jpeg_read_scanlines(&jpeg, &row, 1);
    for (size_t x = 0; x < d.image.width && is_cmyk; ++x, row += 4) {
      // Adobe's files hold what each ink lets through, and others the ink.
      const int flip = jpeg.saw_Adobe_marker != 0 ? 0 : 255;
      grey[x] =
          (3 * (row[0] ^ flip) + 6 * (row[1] ^ flip) + (row[2] ^ flip)) * (row[3] ^ flip) / 2550;
    }
  }
}

void DecodePng(Decoding& d) {
  png_structp png = png_create_read_struct(
      PNG_LIBPNG_VER_STRING, &d,
      [](png_structp own, const char* reason) {
        static_cast<Decoding*>(png_get_error_ptr(own))->Fail(reason);
      },
      [](png_structp, const char*) {});
  png_infop info = png_create_info_struct(png);
  ReadPng(png, info, d);
  png_destroy_read_struct(&png, &info, nullptr);
}

void DecodeJpeg(Decoding& d) {
  jpeg_error_mgr errors = {};
  jpeg_decompress_struct jpeg = {};
  jpeg.err = jpeg_std_error(&errors);
  jpeg.client_data = &d;
  errors.output_message = [](j_common_ptr) {};
  errors.error_exit = [](j_common_ptr own) {
    std::array<char, JMSG_LENGTH_MAX> reason;
    own->err->format_message(own, reason.data());
    static_cast<Decoding*>(own->client_data)->Fail(reason.data());
  };
  jpeg_progress_mgr progress = {};
  progress.progress_monitor = [](j_common_ptr own) {
    if (reinterpret_cast<j_decompress_ptr>(own)->input_scan_number <= kMaxScans) return;
    static_cast<Decoding*>(own->client_data)->image = {};
    static_cast<Decoding*>(own->client_data)->Fail("it has too many scans");
  };
  ReadJpeg(jpeg, progress, d);
  jpeg_destroy_decompress(&jpeg);
}

}  // namespace

bool IsImage(std::string_view bytes) {
  return bytes.starts_with(kPngStart) || bytes.starts_with(kJpegStart);
}

absl::StatusOr<Bitmap> DecodeImage(std::string_view bytes) {
  Decoding decoding = {bytes};
  (bytes.starts_with(kPngStart) ? DecodePng : DecodeJpeg)(decoding);
  if (decoding.image.pixels.empty()) RETURN_IF_ERROR(decoding.status);
  return Upright(std::move(decoding.image), decoding.orientation);
}

absl::StatusOr<std::string> EncodePng(const Bitmap& colours) {
  png_image image = {};
  image.version = PNG_IMAGE_VERSION;
  image.width = colours.width;
  image.height = colours.height;
  image.format = PNG_FORMAT_RGB;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&image, bytes.data(), &size, 0, colours.pixels.data(), 0,
                                nullptr) == 0)
    return absl::InternalError(image.message);
  bytes.resize(size);
  return bytes;
}

}  // namespace listdec::cli
