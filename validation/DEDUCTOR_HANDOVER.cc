// A Rivet analysis for handover.py: four means that show whether Pythia takes over where it should.
#include "Rivet/Analysis.hh"
#include "Rivet/Projections/ChargedFinalState.hh"
#include "Rivet/Projections/FastJets.hh"

namespace Rivet {

class DEDUCTOR_HANDOVER : public Analysis {
public:
  RIVET_DEFAULT_ANALYSIS_CTOR(DEDUCTOR_HANDOVER);

  void init() override {
    declare(ChargedFinalState(Cuts::pT > 0.5 * GeV && Cuts::abseta < TRACK_ETA), "tracks");
    declare(FastJets(FinalState(Cuts::abseta < 4.9), JetAlg::ANTIKT, 0.6), "jets");
    book(means, "means", 4, 0, 4);
  }

  void analyze(const Event& event) override {
    const Particles& tracks = apply<ChargedFinalState>(event, "tracks").particles();
    const Jets jets = apply<FastJets>(event, "jets").jetsByPt(Cuts::pT > 20 * GeV && Cuts::absrap < 2.8);
    means->fill(0.5, tracks.size());
    if (!jets.empty()) means->fill(1.5, transverseDensity(tracks, jets[0]));
    for (const Jet& jet : select(jets, Cuts::ptIn(110 * GeV, 160 * GeV))) {
      means->fill(2.5, 1 - ptWithin(jet, 0.3) / ptWithin(jet, 0.6));
      means->fill(3.5, jet.mass() / GeV);
    }
  }

private:
  static constexpr double TRACK_ETA = 2.5;
  Profile1DPtr means;

  static double transverseDensity(const Particles& tracks, const Jet& leading) {
    const auto isTransverse = [&](const Particle& track) { return inRange(deltaPhi(track, leading), PI / 3, 2 * PI / 3); };
    return std::count_if(tracks.begin(), tracks.end(), isTransverse) / (2 * TRACK_ETA * 2 * PI / 3);
  }

  static double ptWithin(const Jet& jet, double radius) {
    double sum = 0;
    for (const Particle& particle : jet.particles())
      if (deltaR(particle, jet, RAPIDITY) < radius) sum += particle.pT();
    return sum;
  }
};

RIVET_DECLARE_PLUGIN(DEDUCTOR_HANDOVER);

}
