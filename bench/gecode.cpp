// The finite-domain problems for Gecode, with its global constraints. usage: gecode FAMILY N
#include <gecode/int.hh>
#include <gecode/minimodel.hh>
#include <gecode/search.hh>

#include <iostream>
#include <map>
#include <string>

using namespace Gecode;

struct Problem : Space {
  IntVarArray x;

  Problem(const std::string& family, int n) {
    if (family == "pigeonhole") {
      x = IntVarArray(*this, n + 1, 1, n);
      distinct(*this, x, IPL_BND);
    } else if (family == "golomb") {
      int length = std::map<int, int>{{6, 17}, {7, 25}, {8, 34}}.at(n) - 1;
      x = IntVarArray(*this, n, 0, length);
      rel(*this, x[0] == 0);
      IntVarArgs gaps;
      for (int i = 0; i < n; i++) {
        for (int j = i + 1; j < n; j++) {
          IntVar gap(*this, 1, length);
          rel(*this, x[i] + gap == x[j]);
          gaps << gap;
        }
      }
      distinct(*this, gaps);
    } else {
      x = IntVarArray(*this, n, 1, n);
      distinct(*this, x);
      distinct(*this, IntArgs::create(n, 0, 1), x);
      distinct(*this, IntArgs::create(n, 0, -1), x);
    }
    branch(*this, x, INT_VAR_SIZE_MIN(), INT_VAL_MIN());
  }

  Problem(Problem& other) : Space(other) { x.update(*this, other.x); }
  Space* copy() override { return new Problem(*this); }
};

int main(int count, char** arguments) {
  if (count != 3) {
    std::cerr << "usage: gecode FAMILY N\n";
    return 2;
  }
  Problem problem(arguments[1], std::stoi(arguments[2]));
  DFS<Problem> search(&problem);
  if (std::string(arguments[1]) != "allqueens") {
    std::cout << (search.next() ? "sat" : "unsat") << "\n";
    return 0;
  }
  long solutions = 0;
  for (; Problem* solution = search.next(); solutions++) delete solution;
  std::cout << solutions << "\n";
}
