// A user's own Rivet analysis, of which one histogram cannot be merged: it is divided by a count that Rivet does not store.
#include "Rivet/Analysis.hh"

namespace Rivet {

class OWN_COUNT : public Analysis {
public:
  RIVET_DEFAULT_ANALYSIS_CTOR(OWN_COUNT);

  void init() override {
    book(sound, "sound", 1, 0, 1);
    book(fragile, "fragile", 1, 0, 1);
  }

  void analyze(const Event&) override {
    ++count;
    sound->fill(0.5);
    fragile->fill(0.5);
  }

  void finalize() override {
    scale(sound, crossSection() / picobarn / sumW());
    scale(fragile, 1.0 / (1 + count));
  }

private:
  Histo1DPtr sound, fragile;
  int count = 0;
};

RIVET_DECLARE_PLUGIN(OWN_COUNT);

}
