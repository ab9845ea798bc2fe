// Prints hashes.txt anew, but only if every case that has a slow twin agrees with it.
#include <iostream>

#include "hashes/cases.h"

int main() try {
  using namespace bokeh::test;
  std::string hashes;
  bool all_agree = true;
  for (const HashCase& each : hash_cases()) {
    const std::string hash = hash_of(each.by_library());
    const std::string disagreement = each.has_twin() ? each.disagreement() : "";
    all_agree = all_agree && disagreement.empty();
    if (!disagreement.empty()) std::cerr << each.name << ": " << disagreement << "\n";
    if (hash != recorded_hash(each.name)) std::cerr << each.name << " has changed\n";
    hashes += hash + " " + each.name + "\n";
  }
  if (all_agree) std::cout << hashes;
  return all_agree ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 1;
}
