// Prints the CPU seconds of an event in Pythia 8 alone: dijets with multiple interactions, hadrons and decays.
// usage: pythia_alone EVENTS SETTING...
#include "Pythia8/Pythia.h"
#include <ctime>

int main(int argc, char** argv) {
  if (argc < 2) return 2;
  Pythia8::Pythia pythia("", false);
  for (const char* line : {"Print:quiet = on", "HardQCD:all = on", "ParticleDecays:limitTau0 = on"})
    if (!pythia.readString(line)) return 1;
  for (int i = 2; i < argc; ++i)
    if (!pythia.readString(argv[i])) return 1;
  if (!pythia.init()) return 1;

  const int events = std::stoi(argv[1]);
  const std::clock_t start = std::clock();
  for (int event = 0; event < events; ++event) pythia.next();
  std::cout << double(std::clock() - start) / CLOCKS_PER_SEC / events << std::endl;
}
