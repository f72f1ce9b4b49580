// Prints the unit P of the benchmark: Pythia 8's CPU seconds per event for a shower like ours.
// usage: PYTHIA8DATA=XMLDOC pythia_unit GRID EVENTS
#include "Pythia8/Pythia.h"
#include <ctime>

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  Pythia8::Pythia pythia("", false);
  for (const char* line : {
           "Print:quiet = on", "Beams:eCM = 13000.", "HardQCD:all = on", "PhaseSpace:pTHatMin = 500.",
           "SpaceShower:pTmin = 5.",
           "SpaceShower:alphaSvalue = 0.118", "SpaceShower:alphaSorder = 2", "SpaceShower:alphaSuseCMW = on",
           "TimeShower:alphaSvalue = 0.118", "TimeShower:alphaSorder = 2", "TimeShower:alphaSuseCMW = on",
           "PartonLevel:MPI = off", "PartonLevel:Remnants = off", "HadronLevel:all = off", "Check:event = off",
           "TimeShower:QEDshowerByQ = off", "TimeShower:QEDshowerByL = off", "TimeShower:QEDshowerByGamma = off",
           "TimeShower:QEDshowerByOther = off", "SpaceShower:QEDshowerByQ = off", "SpaceShower:QEDshowerByL = off"})
    if (!pythia.readString(line)) return 1;
  pythia.readString(std::string("PDF:pSet = LHAGrid1:") + argv[1]);
  pythia.settings.forceParm("TimeShower:pTmin", 5.);
  if (!pythia.init()) return 1;

  const int events = std::stoi(argv[2]);
  const std::clock_t start = std::clock();
  for (int event = 0; event < events; ++event) pythia.next();
  std::cout << double(std::clock() - start) / CLOCKS_PER_SEC / events << std::endl;
}
