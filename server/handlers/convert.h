// Translates between the API's messages and the core's types.
#ifndef LISTDEC_SERVER_HANDLERS_CONVERT_H_
#define LISTDEC_SERVER_HANDLERS_CONVERT_H_

#include <chrono>
#include <string>

#include "absl/status/statusor.h"
#include "common/repeated_field.h"
#include "listdec/code.h"
#include "listdec/v1/listdec.pb.h"
#include "server/config/spec_proto.h"

namespace listdec::server {

// The values are left for the core to check.
absl::StatusOr<DecodeOptions> FromProto(const v1::DecodeOptions& options);
absl::StatusOr<SoftOptions> FromProto(const v1::SoftDecodeRequest& request);
absl::StatusOr<LocalQuestion> FromProto(const v1::LocalQuestion& question);
// A family that this program does not know is left unset.
CodeInfo FromProto(const v1::Code& code);
DecodeResult FromProto(const v1::ListDecodeResponse& response);

// The values of packed elements of the code's field.
std::vector<uint64_t> Unpacked(std::string_view bytes, const CodeInfo& code);

v1::DecodeOptions ToProto(const DecodeOptions& options);
v1::Code ToProto(const std::string& name, const CodeInfo& info);
v1::SideInformation ToProto(const SideInformation& side);
void Fill(Candidate candidate, v1::Candidate& out);
v1::RadiusPlan ToProto(const DecodePlan& plan);
v1::LocalResult ToProto(const LocalResult& result, uint64_t seed);
void FillReport(const DecodeResult& result, std::chrono::nanoseconds compute_time,
                v1::DecodeReport& out);

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_HANDLERS_CONVERT_H_
