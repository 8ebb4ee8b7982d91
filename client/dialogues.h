// The caller's side of the streams in which the two sides take turns.
#ifndef LISTDEC_CLIENT_DIALOGUES_H_
#define LISTDEC_CLIENT_DIALOGUES_H_

#include <span>
#include <vector>

#include "listdec/client.h"

namespace listdec::client_internal {

absl::StatusOr<std::vector<uint64_t>> EncodeInChunks(
    StreamTransport<v1::MessageChunk, v1::CodewordChunk>& stream, const v1::CodeRef& code,
    std::span<const uint64_t> message);

absl::StatusOr<v1::LocalResult> LocalDecode(
    StreamTransport<v1::LocalDecodeRequest, v1::LocalDecodeResponse>& stream,
    const v1::LocalQuestion& question, const Oracle& oracle);

}  // namespace listdec::client_internal

#endif  // LISTDEC_CLIENT_DIALOGUES_H_
