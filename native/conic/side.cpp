#include "conic/side.h"

#include <stdexcept>

namespace conewalk::conic {

std::vector<int> findSubstitutions(const Program& program,
                                   const std::function<bool(int)>& isExact) {
  const auto& [rows, variables, terms] = program;
  constexpr int kUnseen = -1, kShared = -2;
  std::vector<int> onlyTerms(variables.length(), kUnseen), found;
  for (int t = 0; t < terms.size(); ++t)
    if (const int j = terms.variable[t]; j >= 0)
      onlyTerms[j] = onlyTerms[j] == kUnseen && terms.row[t] >= 0 ? t : kShared;

  std::vector<bool> isEnded(rows.length());
  for (int c = 0; c < variables.cones(); ++c)
    for (int j = variables.start(c); variables.isProper(c) && j < variables.end(c); ++j) {
      const int t = onlyTerms[j];
      if (t < 0 || isEnded[terms.row[t]] || !rows.isZero(rows.coneOf(terms.row[t]))) continue;
      // Dividing must round nothing, and enlarge no number that the errors are relative to.
      const double size = std::abs(Side::factorOf(program, t));
      if ((size != 1 && size != 0.5) || !isExact(t)) continue;
      isEnded[terms.row[t]] = true;
      found.push_back(t);
    }
  return found;
}

Side::Numbering::Numbering(const Axis& axis, bool ofZero) : shifts(axis.cones()) {
  int length = 0;
  for (int c = 0; c < axis.cones(); ++c) {
    shifts[c] = length - axis.start(c);
    if (axis.isZero(c) == ofZero) length += axis.end(c) - axis.start(c);
  }
  fates.resize(length);
}

void Side::Numbering::numberTheRest() {
  for (int& fate : fates)
    if (fate == 0) fate = count++;
}

Side::Side(const Program& given, std::span<const int32_t> substitutions)
    : program(given),
      substituted(substitutions),
      unknowns_(given.variables, false),
      equalities_(given.rows, true) {
  const auto& [rows, variables, terms] = program;
  for (const int t : substitutions) {
    const bool isInA = t >= 0 && t < terms.size() && terms.row[t] >= 0 && terms.variable[t] >= 0;
    const int c = isInA ? rows.coneOf(terms.row[t]) : 0,
              home = isInA ? variables.coneOf(terms.variable[t]) : 0;
    if (!isInA || !rows.isZero(c) || !variables.isProper(home))
      throw std::invalid_argument("a term cannot be substituted");
    unknowns_.at(home, terms.variable[t]) = equalities_.at(c, terms.row[t]) = termOf(t);
  }
  unknowns_.numberTheRest();
  equalities_.numberTheRest();
}

double Side::factorOf(const Program& program, int term) {
  const auto& [rows, variables, terms] = program;
  const int j = terms.variable[term];
  return -1 / (terms.value[term] * variables.weightOf(variables.coneOf(j), j));
}

double Side::cost() const {
  // Fill-in is guessed to multiply a sparse Newton system's entries by this much.
  constexpr double kFill = 10;
  const auto& [rows, variables, terms] = program;
  const double unknowns = unknowns_.count, order = unknowns + equalities_.count;
  std::vector<int> counts(rows.length());
  for (int t = 0; t < terms.size(); ++t)
    if (terms.row[t] >= 0 && terms.variable[t] >= 0) ++counts[terms.row[t]];

  // The unknowns in one matrix, or in one row of any other cone, are all coupled.
  std::vector<double> gained(variables.cones());
  for (const int t : substituted) {
    const int home = variables.coneOf(terms.variable[t]), others = --counts[terms.row[t]];
    if (!variables.isMatrix(home)) continue;
    gained[home] += others - 1;
    counts[terms.row[t]] = 0;
  }
  double full = 0, sparse = order;
  const auto addMatrix = [&](double count) { full += std::pow(std::min(count, unknowns), 2); };
  for (int c = 0; c < variables.cones(); ++c)
    if (variables.isMatrix(c)) addMatrix(variables.end(c) - variables.start(c) + gained[c]);
  for (int c = 0; c < rows.cones(); ++c) {
    if (rows.shape(c) == Shape::Free) continue;
    double sum = 0;
    // A long row stands in the border instead.
    for (int i = rows.start(c); i < rows.end(c); ++i)
      sum += rows.isMatrix(c) ? counts[i] : std::min(1.0 * counts[i] * counts[i], order);
    if (rows.isMatrix(c))
      addMatrix(sum);
    else
      sparse += sum;
  }
  return std::min(order * order, 2 * full + kFill * sparse);
}

}  // namespace conewalk::conic
