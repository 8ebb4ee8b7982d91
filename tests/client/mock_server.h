// A server on loopback that answers as the real one does, unless a test makes it fail or lie.
#ifndef LISTDEC_TESTS_CLIENT_MOCK_SERVER_H_
#define LISTDEC_TESTS_CLIENT_MOCK_SERVER_H_

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "listdec/v1/listdec.pb.h"

namespace listdec {

struct MockCall {
  std::string peer;
  std::map<std::string, std::string> metadata;
  bool has_deadline = false;
};

struct MockBehaviour {
  // Given the number of earlier decoding calls, the status of this one. With DEADLINE_EXCEEDED the
  // server stays silent until the caller gives up.
  std::function<absl::StatusCode(size_t)> status = {};
  // Changes each answer to a word, and to a batch.
  std::function<void(v1::ListDecodeResponse&)> change_word = {};
  std::function<void(v1::BatchListDecodeResponse&)> change_batch = {};
  bool serving = true;
};

// Serves GetCode, Encode, health and the three forms of ListDecode.
class MockServer {
 public:
  explicit MockServer(MockBehaviour behaviour = {});
  ~MockServer();

  const std::string& address() const { return address_; }

  // The decoding calls so far. Each batch of a stream counts as one.
  std::vector<MockCall> calls() const;

 private:
  class Service;

  std::unique_ptr<Service> service_;
  std::string address_;
};

}  // namespace listdec

#endif  // LISTDEC_TESTS_CLIENT_MOCK_SERVER_H_
