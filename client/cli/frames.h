// `encode --raw` and `decode --raw`: streams of binary frames, each of one or more interleaved
// words.
#ifndef LISTDEC_CLIENT_CLI_FRAMES_H_
#define LISTDEC_CLIENT_CLI_FRAMES_H_

#include "client/cli/command.h"
#include "client/cli/service.h"

namespace listdec::cli {

inline constexpr Flag kInterleaveFlag = {"--interleave", "DEPTH",
                                         "with --raw: words in a frame, 1 to 255 (default: 1)"};
inline constexpr Flag kMarkerFlag = {"--marker", "HEX",
                                     "with --raw: bytes before each frame, such as 1acffc1d"};
inline constexpr Flag kShortenedTailFlag = {
    "--shortened-tail", "",
    "with --raw: a short last frame is a shortened codeword, as reedsolo writes it"};
inline constexpr Flag kMaxChanceFlag = {
    "--max-chance", "P", "with --raw: the most chance candidates to accept (default: 1e-5)"};

// Refuses those flags without --raw, and with it the flags for text.
absl::Status CheckFrameFlags(const Arguments& arguments);

absl::StatusOr<ExitStatus> EncodeFrames(const ChosenCode& code, const Arguments& arguments,
                                        const Environment& environment);

absl::StatusOr<ExitStatus> DecodeFrames(const ChosenCode& code, const v1::DecodeOptions& decoding,
                                        const Arguments& arguments, const Environment& environment);

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_FRAMES_H_
