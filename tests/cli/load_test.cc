// `listdec load`, and the parts that keep its time.
#include <atomic>
#include <csignal>
#include <latch>
#include <set>
#include <thread>

#include "client/cli/load/histogram.h"
#include "client/cli/load/run.h"
#include "client/cli/load/schedule.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "tests/cli/call.h"
#include "tests/client/mock_server.h"
#include "tests/client/processes.h"

namespace listdec::cli {
namespace {

using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using namespace std::chrono_literals;

Outcome Load(const MockServer& server, Words flags) {
  flags.insert(flags.begin(), {"load", "--code=qr-26-9", "--errors=4", "--json"});
  return Call(flags, "", server.address());
}

TEST(Load, CountsRightAnswersInEveryMode) {
  const ServerChild server;
  const std::string mix = "--mix=qr-26-9:10, rs(n=12,k=3,field=bn254):5:2,jt65:0";
  for (const auto& [flags, counts] : std::vector<std::pair<Words, std::string>>{
           {{mix}, R"("right":30,"wrong":0,"failed":0)"},
           {{mix, "--batch-size=7", "--packed-words"}, R"("right":210,"wrong":0,"failed":0)"},
           {{mix, "--batch-size=7"}, R"("right":210,"wrong":0,"failed":0)"},
           {{"--code=qr-26-9", "--mode=stream"}, R"("right":3000,"wrong":0,"failed":0)"},
           {{"--mode=health", "--rate=1000", "--warm-up=10ms"}, R"("right":30,"wrong":0)"}}) {
    Words words = {"load", "--total=30", "--json"};
    words.insert(words.end(), flags.begin(), flags.end());
    const Outcome outcome = Call(words, "", server.address());
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(outcome.out, HasSubstr(R"("calls":30,"unsent_calls":0)"));
    EXPECT_THAT(outcome.out, HasSubstr(counts));
    EXPECT_EQ(outcome.err, "");
  }
}

TEST(Load, CatchesEveryKindOfLie) {
  using Response = v1::ListDecodeResponse;
  for (const auto& [lie, fault] : std::vector<std::pair<void (*)(Response&), std::string>>{
           {[](Response& r) { r.clear_candidates(); }, "lacks the message"},
           {[](Response& r) { r.mutable_candidates(0)->mutable_message()->at(8) ^= 1; },
            "lacks the message"},
           {[](Response& r) { r.mutable_candidates(0)->set_error_positions(0, 99); },
            "error positions"},
           {[](Response& r) { r.add_candidates()->mutable_error_positions()->Resize(5, 0); },
            "outside the radius"},
           {[](Response& r) { r.MergeFrom(Response(r)); }, "repeats the message"}}) {
    for (const std::string mode : {"unary", "batch", "stream"}) {
      std::atomic<int> words = 0;
      const MockServer liar({.change_word = [&, lie = lie](Response& response) {
        if (++words == 3) lie(response);
      }});
      const Outcome outcome = Load(liar, {"--total=4", "--mode", mode});
      EXPECT_EQ(outcome.status, 1) << mode;
      EXPECT_THAT(outcome.out, HasSubstr(R"("wrong":1,)"));
      EXPECT_THAT(outcome.err, HasSubstr(fault));
    }
  }
}

TEST(Load, CatchesABatchThatIsShortOrOutOfOrder) {
  const MockServer shorter({.change_batch = [](auto& r) { r.mutable_results()->RemoveLast(); }});
  EXPECT_THAT(Load(shorter, {"--total=1", "--batch-size=5"}).err,
              HasSubstr("4 results for a batch of 5"));
  const MockServer swapped(
      {.change_batch = [](auto& r) { r.mutable_results()->SwapElements(0, 1); }});
  EXPECT_THAT(Load(swapped, {"--total=1", "--batch-size=5"}).out, HasSubstr(R"("wrong":2,)"));
}

TEST(Load, CountsFailedCallsAndItemsByStatus) {
  for (const std::string mode : {"batch", "stream"}) {
    const MockServer server(
        {.status =
             [](size_t earlier) {
               return earlier == 1 ? absl::StatusCode::kUnavailable : absl::StatusCode::kOk;
             },
         .change_batch = [](auto& r) { r.mutable_results(0)->mutable_status()->set_code(8); }});
    const Outcome outcome =
        Load(server, {"--total=4", "--batch-size=5", "--concurrency=1", "--mode", mode});
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.out,
                HasSubstr(R"("statuses":{"OK":12,"RESOURCE_EXHAUSTED":3,"UNAVAILABLE":5})"));
  }
  const MockServer full({.status = [](size_t) { return absl::StatusCode::kResourceExhausted; }});
  const Outcome outcome = Load(full, {"--total=3"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.out, HasSubstr(R"("latency_seconds":null,"histogram":[])"));
}

TEST(Load, FollowsTheWeightsAndOpensTheConnections) {
  std::atomic<int> light = 0;
  const MockServer server({.change_word = [&](auto& r) { light += r.report().radius() == 1; }});
  // One caller, so that the seed settles the draws.
  Call({"load", "--mix=qr-26-9:1:9,qr-26-9:2", "--total=400", "--concurrency=1"}, "",
       server.address());
  EXPECT_NEAR(light, 360, 25);

  std::latch all_in_flight(3);
  const MockServer waiting({.change_word = [&](auto&) { all_in_flight.arrive_and_wait(); }});
  Load(waiting, {"--total=3", "--concurrency=3", "--connections=3"});
  std::set<std::string> peers;
  for (const MockCall& call : waiting.calls()) peers.insert(call.peer);
  EXPECT_EQ(peers.size(), 3);
}

TEST(Load, ShowsProgressOnATerminalAndThenAReport) {
  const Outcome outcome = CallWith({}, {"load", "--code=qr-26-9", "--rate=10", "--total=7"}, "",
                                   /*terminal=*/true);
  EXPECT_THAT(outcome.err, ContainsRegex("\r.*s: [0-9]+ right"));
  EXPECT_THAT(outcome.out, ContainsRegex("right answers +7 .*p99 .*Histogram.*#.*OK +7\n"));
}

TEST(Load, ReportsWhenInterrupted) {
  const MockServer server;
  const std::string program = LISTDEC_BIN_DIR "/listdec";
  ChildProcess load({program, "load", "--server", server.address(), "--code=qr-26-9",
                     "--duration=2m", "--rate=100"});
  ASSERT_TRUE(Eventually([&] { return !server.calls().empty(); }));
  EXPECT_EQ(load.Stop(SIGINT), 0);
  EXPECT_THAT(load.Output(), HasSubstr("Statuses:"));
}

TEST(Load, BadFlagsAreNamed) {
  const std::string code = "--code=qr-26-9";
  for (auto [words, error] : std::vector<std::pair<Words, std::string>>{
           {{}, "say what to send"},
           {{code, "--mix=jt65:1"}, "--mix replaces --code"},
           {{"--mix=jt65"}, "write CODE:ERRORS"},
           {{"--mix=jt65:1:0"}, R"(WEIGHT in the --mix entry "jt65:1:0" is "0")"},
           {{code, "--mode=fast"}, "one of unary, batch, stream, health"},
           {{code, "--mode=health"}, "--code has no meaning with --mode health"},
           {{code, "--mode=unary", "--batch-size=2"}, "--batch-size has no meaning"},
           {{"--code=ccsds-255-223", "--batch-size=1000000"}, "batches of at most 131586"},
           {{code, "--rate=nan"}, R"(--rate is "nan")"},
           {{code, "--concurrency=0"}, "from 1 to 4096"},
           {{code, "--connections=9"}, "at most --concurrency"},
           {{code, "--duration=-1s"}, R"(--duration is "-1s")"},
           {{code, "--errors=26"}, "the server decodes up to"}}) {
    words.insert(words.begin(), "load");
    const Outcome outcome = Call(words);
    EXPECT_EQ(outcome.status, 2) << error;
    EXPECT_THAT(outcome.err, HasSubstr(error));
  }
}

TEST(Schedule, AFixedRateKeepsItsTimesWhenCallersAreLate) {
  const Clock::time_point zero;
  Schedule schedule({.rate = 10, .duration = 1s, .warm_up = 200ms}, zero);
  EXPECT_FALSE(schedule.Next(zero)->measured);
  EXPECT_EQ(schedule.Next(zero)->start, zero + 100ms);
  EXPECT_TRUE(schedule.Next(zero)->measured);
  EXPECT_EQ(schedule.Next(zero + 900ms)->start, zero + 300ms);
  EXPECT_FALSE(schedule.Next(zero + 1200ms));
  EXPECT_EQ(schedule.Due(zero + 1h), 10);
}

TEST(Schedule, AClosedLoopStartsAtOnceAndCountsAfterTheWarmUp) {
  const Clock::time_point zero;
  Schedule schedule({.total = 1, .warm_up = 1s}, zero);
  EXPECT_FALSE(schedule.Next(zero + 999ms)->measured);
  EXPECT_EQ(schedule.Next(zero + 5s)->start, zero + 5s);
  EXPECT_FALSE(schedule.Next(zero + 5s));
}

TEST(RunLoad, AStallDelaysTheCallsScheduledBehindIt) {
  int calls = 0;
  const Caller caller = [&] {
    if (calls++ == 0) std::this_thread::sleep_for(30ms);
    Outcomes outcomes;
    outcomes.right = 1;
    return outcomes;
  };
  const Tally tally =
      RunLoad({.rate = 1000, .total = 10}, {caller}, [](const Tally&) { return true; }).value();
  EXPECT_EQ(tally.latency.count(), 10);
  EXPECT_GE(tally.latency.Min(), 0.021);
}

TEST(Histogram, PercentilesAreWithinOnePercentAndNeverLow) {
  Histogram histogram;
  for (int i = 1; i <= 1000; ++i) histogram.Add(i * 1ms);
  for (const double percent : {0.1, 50.0, 90.0, 99.0, 100.0}) {
    EXPECT_GE(histogram.Percentile(percent), percent / 100);
    EXPECT_LE(histogram.Percentile(percent), percent / 100 * 1.01);
  }
  EXPECT_DOUBLE_EQ(histogram.Mean(), 0.5005);
  uint64_t below = 0;
  for (const Histogram::Row& row : histogram.Rows()) {
    below += row.count;
    EXPECT_EQ(below, std::min<uint64_t>(1000, static_cast<uint64_t>(row.below_seconds * 1000)));
  }
  EXPECT_EQ(below, 1000);
}

}  // namespace
}  // namespace listdec::cli
