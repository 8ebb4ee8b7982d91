// Prints the tally of a load test.
#ifndef LISTDEC_CLIENT_CLI_LOAD_REPORT_H_
#define LISTDEC_CLIENT_CLI_LOAD_REPORT_H_

#include <string>

#include "client/cli/load/settings.h"
#include "client/cli/load/tally.h"

namespace listdec::cli {

// One line with no ending, short enough for a terminal of 80 columns.
std::string FormatProgress(const Tally& tally);

std::string FormatLoadReport(const LoadSettings& settings, const Tally& tally);
std::string LoadReportJson(const LoadSettings& settings, const Tally& tally);

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_LOAD_REPORT_H_
