// Takes Les Houches events on to hadrons with Pythia 8, one for each request. `protocol.rs` is the other end.
#include "Pythia8/Pythia.h"

using Pythia8::Event;
using Pythia8::Particle;

enum Outcome { DONE, REFUSED };
enum Mark { STABLE = 1, VISIBLE = 2, DIRECT = 4, RADIATED = 8, BOTTOM_HADRON = 16, TOP_QUARK = 32 };

// Sees whether Pythia radiates from our partons above the scale at which it is to take over. It vetoes nothing.
class HandoverWatch : public Pythia8::UserHooks {
public:
  double hardest = 0;

  bool canVetoISREmission() override { return true; }
  bool canVetoFSREmission() override { return true; }

  bool doVetoISREmission(int, const Event& event, int system) override {
    if (system == 0) note(event.back());
    return false;
  }

  bool doVetoFSREmission(int oldSize, const Event& event, int system, bool inResonance) override {
    if (system == 0 && !inResonance) note(event[oldSize + 1]);
    return false;
  }

private:
  void note(const Particle& emitted) {
    if (emitted.isGluon()) hardest = std::max(hardest, emitted.scale());
  }
};

static bool hasBottom(const Particle& particle) {
  const int code = particle.idAbs();
  return particle.isHadron() && code < 1000000 && (code / 100 % 10 == 5 || code / 1000 % 10 == 5);
}

// DIRECT is for a colourless particle of the hard process or of a resonance, and for what it decays to. RADIATED is for
// the photons that those emit.
static int originOf(const Event& event, const Particle& particle, const std::vector<int>& origins) {
  if (particle.colType() != 0) return 0;
  const int status = particle.statusAbs();
  if (status >= 22 && status <= 24) return DIRECT;
  const int mother = particle.mother1();
  const bool isEmitted = status == 51 && particle.id() == 22 && event[mother].id() != 22;
  return origins[mother] == DIRECT && isEmitted ? RADIATED : origins[mother];
}

// Of a b hadron or a top quark, only the last in its chain is marked.
static std::vector<int> marksOf(const Event& event) {
  std::vector<int> origins(event.size()), marks(event.size());
  for (int i = 3; i < event.size(); ++i) {
    const Particle& particle = event[i];
    origins[i] = originOf(event, particle, origins);
    if (particle.isFinal()) marks[i] |= STABLE | origins[i] | (particle.isVisible() ? VISIBLE : 0);
    if (hasBottom(particle)) {
      marks[i] |= BOTTOM_HADRON;
      marks[particle.mother1()] &= ~BOTTOM_HADRON;
    }
    if (particle.idAbs() == 6 && particle.iBotCopyId() == i) marks[i] |= TOP_QUARK;
  }
  return marks;
}

static void addMarked(const Event& event, Message& reply) {
  const std::vector<int> marks = marksOf(event);
  reply.add(event.size() - std::count(marks.begin(), marks.end(), 0));
  for (int i = 0; i < event.size(); ++i) {
    const Particle& p = event[i];
    if (marks[i] != 0) reply.add(marks[i]).add(p.id()).add(p.e()).add(p.px()).add(p.py()).add(p.pz());
  }
}

// Every particle, with the numbers of the vertices at which it begins and ends, or -1. Both beams end at vertex 0.
static void addHistory(const Event& event, Message& reply) {
  std::vector<int> begins(event.size(), -1), ends(event.size(), -1);
  ends[1] = ends[2] = 0;
  int vertices = 1;
  for (int i = 3; i < event.size(); ++i) {
    const std::vector<int> mothers = event[i].motherList();
    const bool hasMother = !mothers.empty() && mothers[0] > 0;
    if (hasMother && ends[mothers[0]] < 0) ends[mothers[0]] = vertices++;
    begins[i] = hasMother ? ends[mothers[0]] : 0;
    for (int mother : mothers)
      if (ends[mother] < 0) ends[mother] = begins[i];
  }
  reply.add(event.size() - 1);
  for (int i = 1; i < event.size(); ++i) {
    const Particle& p = event[i];
    reply.add(p.id()).add(p.e()).add(p.px()).add(p.py()).add(p.pz()).add(p.m()).add(p.statusHepMC());
    reply.add(begins[i]).add(ends[i]).add(p.tProd()).add(p.xProd()).add(p.yProd()).add(p.zProd());
  }
}

class Driver {
public:
  explicit Driver(std::ostringstream& printed) : printed(printed), pythia("", false) {}

  // A refusal has the position of the setting at fault, or -1.
  Message start(Message& request) {
    // This check takes a fifth of the time, and changes no event. `History::new` has one of its own.
    pythia.settings.flag("Check:history", false);
    const std::vector<std::string> settings = request.texts();
    for (size_t i = 0; i < settings.size(); ++i)
      if (!pythia.readString(settings[i])) return refusal().add(i);
    for (const char* quiet : {"Next:numberCount", "Next:numberShowLHA", "Next:numberShowInfo",
                              "Next:numberShowProcess", "Next:numberShowEvent"})
      pythia.settings.mode(quiet, 0);
    pythia.settings.mode("Beams:frameType", 5);
    head.str(request.text());
    events.str(head.str());
    const bool hasOwnScales = pythia.flag("Beams:setProductionScalesFromLHEF");
    Pythia8::Info* info = const_cast<Pythia8::Info*>(&pythia.info);
    source = std::make_shared<Pythia8::LHAupLHEF>(info, &events, &head, true, hasOwnScales);
    pythia.setLHAupPtr(source);
    pythia.addUserHooksPtr(watch);
    if (!pythia.init()) return refusal().add(-1);
    return Message().add(DONE);
  }

  Message hadronize(Message& request) {
    pythia.rndm.init(request.number());
    const bool wantsHistory = request.number();
    events.clear();
    events.str(request.text());
    printed.str("");
    pythia.logger.errorReset();
    watch->hardest = 0;
    if (!pythia.next()) return refusal();
    Message reply;
    reply.add(DONE).add(pythia.info.weight()).add(watch->hardest / source->scale());
    addMarked(pythia.event, reply);
    if (wantsHistory) addHistory(pythia.event, reply);
    return reply;
  }

private:
  std::ostringstream& printed;
  std::istringstream head, events;
  Pythia8::Pythia pythia;
  std::shared_ptr<Pythia8::LHAupLHEF> source;
  std::shared_ptr<HandoverWatch> watch = std::make_shared<HandoverWatch>();

  Message refusal() { return Message().add(REFUSED).add(printed.str()); }
};

int main() {
  Channel channel;
  std::ostringstream printed;
  std::cout.rdbuf(printed.rdbuf());
  Driver driver(printed);
  Message request;
  if (channel.receive(request)) channel.send(driver.start(request));
  while (channel.receive(request)) channel.send(driver.hadronize(request));
  _exit(0);
}
