// Other programs' conventions: identify, the hints of decode, shortened tails and Shamir's shares.
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "gmock/gmock.h"
#include "tests/cli/scratch.h"
#include "tests/core/libfec.h"

namespace listdec::cli {
namespace {

using testing::HasSubstr;

// As reedsolo encodes by default, with ten parity bytes.
std::string WithParity(const std::string& data, int first_root = 0) {
  std::vector<unsigned char> word(data.begin(), data.end());
  word.resize(data.size() + 10);
  void* const codec = init_rs_char(8, 285, first_root, 1, 10, 255 - static_cast<int>(word.size()));
  encode_rs_char(codec, word.data(), &word[data.size()]);
  free_rs_char(codec);
  return {word.begin(), word.end()};
}

TEST(Conventions, AShortenedTailNeedsItsFlag) {
  const std::string data = Noise(425, 1);
  std::string stream = WithParity(data.substr(0, 245)) + WithParity(data.substr(245));
  const std::string code = "--code=cyclic(n=255,nsym=10,field=2^8)";
  EXPECT_TRUE(Call({"encode", code, "--raw", "--shortened-tail"}, data).out == stream);
  stream[300] ^= 1;
  EXPECT_TRUE(Call({"decode", code, "--raw", "--shortened-tail"}, stream).out == data);
  const Outcome plain = Call({"decode", code, "--raw"}, stream);
  EXPECT_NE(plain.status, 0);
  EXPECT_THAT(plain.err, HasSubstr("--shortened-tail"));
}

TEST(Conventions, IdentifyNamesACodeThatDecodeTakes) {
  std::string words;
  std::string noise;
  for (int i = 0; i < 3; ++i) {
    std::string word = WithParity(Noise(30, i), 5);
    word[i] ^= 77;
    words += absl::BytesToHexString(word) + "\n";
    noise += absl::BytesToHexString(Noise(40, i)) + "\n";
  }
  const Outcome found = Call({"identify", "--hex"}, words);
  const size_t begin = found.out.find("cyclic(");
  ASSERT_NE(begin, std::string::npos) << found.out << found.err;
  const std::string code = found.out.substr(begin, found.out.find('\n') - begin);
  const std::string first = words.substr(0, 80);
  EXPECT_THAT(Call({"decode", "--hex", "--code", code}, first).out, HasSubstr("1: 1 error"));
  EXPECT_EQ(Call({"identify", "--hex"}, noise).status, 1);

  const Outcome hinted =
      Call({"decode", "--hex", "--max-errors=5", "--code=cyclic(n=40,k=30,field=2^8)"}, first);
  EXPECT_EQ(hinted.status, 1);
  EXPECT_THAT(hinted.err, HasSubstr("with first_root=5 the word has 1 error"));
}

TEST(Conventions, OtherSpellingsGiveTheSameCode) {
  const auto codeword = [](const std::string& code, size_t length) {
    std::string message;
    for (size_t i = 1; i <= length; ++i) absl::StrAppend(&message, i, " ");
    const Outcome outcome = Call({"encode", "--code", code}, message);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome.out;
  };
  EXPECT_EQ(codeword("cyclic(n=20,nsym=6,fcr=1,prim=0x187,field=2^8)", 14),
            codeword("cyclic(n=20,k=14,first_root=1,modulus=391,field=2^8)", 14));
  EXPECT_EQ(codeword("QR-3-h", 13), codeword("qr-35-13", 13));
  EXPECT_EQ(codeword("rs(k=2,points=1..4,field=2^3-1)", 2), "3 5 0 2\n");
  EXPECT_EQ(codeword("rs(k=2,points=[7,18446744073709551617],field=2^127-1)", 2),
            "15 36893488147419103235\n");
  EXPECT_THAT(Call({"describe", "--code=qr-5-Q"}).err,
              HasSubstr("qr-33-15 for the first ones, and qr-34-16"));
}

TEST(Conventions, AWordWithoutErrorsGetsNoCaution) {
  const Words decode = {"decode", "--code=rs(n=4,k=2,field=11)", "--max-errors=1"};
  EXPECT_THAT(Call(decode, "1 2 3 4").out, testing::Not(HasSubstr("caution")));
  EXPECT_THAT(Call(decode, "1 2 3 9").out, HasSubstr("caution"));
}

TEST(Combine, GivesEachSecretWithItsLiars) {
  // 42 + 7x at 1 to 4, and 5 + x at 4 to 7.
  const Words combine = {"combine", "--threshold=2", "--field=2^127-1"};
  EXPECT_EQ(Call(combine, "# shares\n1 49\n2 56\n3 63\n4 70\n4 9\n5 10\n6 11\n7 12\n8 13\n").out,
            "secret 5\n  false shares on lines 2 3 4 5\n"
            "secret 42\n  false shares on lines 6 7 8 9 10\n");
  EXPECT_THAT(Call(combine, "1 49\n2 56").err, HasSubstr("too few shares to notice a lie"));
  EXPECT_EQ(Call(combine, "1 49\n2 56\n3 64").status, 1);
  EXPECT_EQ(Call(combine, "1 49\n1 50").status, 1);
}

TEST(Combine, ReadsVaultKeys) {
  // 0x53 + 0x80 x and 0x01 + x in the field of AES, where 0x80 times 2 is 0x1b.
  const Outcome outcome =
      Call({"combine", "--threshold=2", "--format=vault"}, "d30001\n480302\nc80203\n650404\n");
  EXPECT_EQ(outcome.out, "secret 5301\n  false shares on line 4\n") << outcome.err;
}

}  // namespace
}  // namespace listdec::cli
