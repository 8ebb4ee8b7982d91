// A message's pieces as protobuf reads them.
#ifndef LISTDEC_SERVER_HANDLERS_MESSAGE_STREAM_H_
#define LISTDEC_SERVER_HANDLERS_MESSAGE_STREAM_H_

#include <functional>
#include <utility>

#include "google/protobuf/io/zero_copy_stream.h"
#include "server/handlers/message.h"

namespace listdec::server {

// Ends early if `check`, which it calls now and then, fails.
class MessageStream final : public google::protobuf::io::ZeroCopyInputStream {
 public:
  MessageStream(const Message& message, std::function<absl::Status()> check)
      : message_(message), check_(std::move(check)) {}

  bool Next(const void** data, int* size) override {
    if (count_ >= next_check_) {
      next_check_ = count_ + kBytesBetweenChecks;
      status_ = check_();
    }
    while (piece_ < message_.pieces.size() && offset_ == message_.pieces[piece_].size()) {
      ++piece_;
      offset_ = 0;
    }
    if (!status_.ok() || piece_ == message_.pieces.size()) return false;
    const std::string_view block = message_.pieces[piece_].substr(offset_, kBytesBetweenChecks);
    *data = block.data();
    *size = static_cast<int>(block.size());
    offset_ += block.size();
    count_ += *size;
    return true;
  }

  void BackUp(int count) override {
    offset_ -= count;
    count_ -= count;
  }

  bool Skip(int count) override {
    const void* data = nullptr;
    for (int size = 0; count > 0; count -= size) {
      if (!Next(&data, &size)) return false;
    }
    BackUp(-count);
    return true;
  }

  int64_t ByteCount() const override { return count_; }

  const absl::Status& status() const { return status_; }

 private:
  // About a millisecond of parsing at worst.
  static constexpr int64_t kBytesBetweenChecks = 64 << 10;

  const Message& message_;
  std::function<absl::Status()> check_;
  absl::Status status_;
  size_t piece_ = 0;
  size_t offset_ = 0;
  int64_t count_ = 0;
  int64_t next_check_ = kBytesBetweenChecks;
};

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_HANDLERS_MESSAGE_STREAM_H_
