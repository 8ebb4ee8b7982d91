// A line chart as an SVG image.
#ifndef LISTDEC_CLIENT_CLI_TEXT_SVG_CHART_H_
#define LISTDEC_CLIENT_CLI_TEXT_SVG_CHART_H_

#include <string>
#include <utility>
#include <vector>

namespace listdec::cli {

struct Series {
  std::string name;
  std::vector<std::pair<double, double>> points;
  // Measurements get a colour and a dot each. Other series are grey curves.
  bool measured = true;
};

// Both axes start at zero.
struct Chart {
  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<Series> series;
};

// The charts go one below another.
std::string FormatSvg(const std::vector<Chart>& charts);

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_TEXT_SVG_CHART_H_
