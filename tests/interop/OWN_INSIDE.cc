// The observables that see colour, from FastJet's SoftDrop and LundGenerator and from Rivet's JetShape.
#include "Rivet/Analysis.hh"
#include "Rivet/Projections/FastJets.hh"
#include "Rivet/Projections/JetShape.hh"
#include "fastjet/contrib/LundGenerator.hh"
#include "fastjet/contrib/SoftDrop.hh"

namespace Rivet {

class OWN_INSIDE : public Analysis {
public:
  RIVET_DEFAULT_ANALYSIS_CTOR(OWN_INSIDE);

  void init() override {
    declare(FastJets(FinalState(), JetAlg::ANTIKT, RADIUS, JetMuons::ALL, JetInvisibles::NONE), "jets");
    for (const string name : {"plain", "soft-drop"}) book(ofJets[name], name, 5, 0, 25);
    book(ofJets["rho"], "rho", RINGS, 0, RADIUS);
    book(ofJets["psi"], "psi", RINGS - 1, 0, RADIUS * (RINGS - 1) / RINGS);
    for (const string name : {"kt0", "kt1"}) book(ofJets[name], name, 4, 0, 2);
    book(pull, "pull", 4, 0, 1);
    book(jetCount, "_jets");
  }

  void analyze(const Event& event) override {
    const FastJets& finder = apply<FastJets>(event, "jets");
    Jets jets = finder.jetsByPt(Cuts::pT > 30 * GeV && Cuts::absrap < 4.4);
    if (jets.size() < 2) return;
    jets.resize(2);
    fillPull(jets[0], jets[1]);
    JetShape shape(finder, 0, RADIUS, RINGS, 0, DBL_MAX, 0, 4.4);
    shape.calc(jets);
    for (size_t jet = 0; jet < 2; ++jet) {
      jetCount->fill();
      ofJets["plain"]->fill(jets[jet].mass());
      ofJets["soft-drop"]->fill(max(0.0, fastjet::contrib::SoftDrop(1.0, 0.15, RADIUS)(jets[jet].pseudojet()).m()));
      for (size_t ring = 0; ring < RINGS; ++ring) {
        ofJets["rho"]->fill(shape.rBinMid(ring), shape.diffJetShape(jet, ring));
        ofJets["psi"]->fill(shape.rBinMid(ring), shape.intJetShape(jet, ring) * RADIUS / RINGS);
      }
      for (const auto& step : fastjet::contrib::LundGenerator()(jets[jet].pseudojet())) {
        const double lnKt = log(step.kt());
        if (lnKt >= -1 && lnKt < 3) ofJets[lnKt < 1 ? "kt0" : "kt1"]->fill(log(RADIUS / step.Delta()), 0.5);
      }
    }
  }

  void finalize() override {
    for (auto& histogram : ofJets) scale(histogram.second, 1 / jetCount->sumW());
    normalize(pull);
  }

private:
  void fillPull(const Jet& jet, const Jet& other) {
    const auto stepTo = [&](const ParticleBase& to) {
      return Vector3(to.rap() - jet.rap(), mapAngleMPiToPi(to.phi() - jet.phi()), 0);
    };
    Vector3 sum;
    for (const Particle& particle : jet.particles()) sum += stepTo(particle) * (stepTo(particle).mod() * particle.pT());
    if (jet.size() > 1) pull->fill(sum.angle(stepTo(other)) / M_PI);
  }

  static constexpr double RADIUS = 0.6;
  static constexpr size_t RINGS = 3;
  map<string, Histo1DPtr> ofJets;
  Histo1DPtr pull;
  CounterPtr jetCount;
};

RIVET_DECLARE_PLUGIN(OWN_INSIDE);

}
