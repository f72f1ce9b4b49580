// Runs analyses of Rivet 4 on the events that it is sent, and merges their results. `protocol.rs` is the other end.
#include "HepMC3/Data/GenEventData.h"
#include "HepMC3/GenEvent.h"
#include "Rivet/Analysis.hh"
#include "Rivet/AnalysisHandler.hh"
#include "YODA/IO.h"
#include "YODA/WriterYODA.h"
#include <sys/wait.h>

enum Request { START, ANALYZE, FINALIZE, MERGE };
enum Outcome { DONE, REFUSED };
using Names = std::set<std::string>;
using Contents = std::map<std::string, std::vector<double>>;

// Enough that a merged result equals that of one run.
const int DIGITS = 12;
// So many of the files of a merge are tried alone, to see which objects survive it.
const size_t TRIED_FILES = 4;

static HepMC3::FourVector readVector(Message& request) {
  const double t = request.number(), x = request.number(), y = request.number(), z = request.number();
  return HepMC3::FourVector(x, y, z, t);
}

// HepMC counts particles from 1, and vertices from -1 down.
static HepMC3::GenEventData readEvent(Message& request) {
  HepMC3::GenEventData data{};
  data.momentum_unit = HepMC3::Units::GEV;
  data.length_unit = HepMC3::Units::MM;
  const auto link = [&](int from, int to) {
    data.links1.push_back(from);
    data.links2.push_back(to);
  };
  data.weights.resize(request.number());
  for (double& weight : data.weights) weight = request.number();
  data.particles.resize(request.number());
  int id = 0;
  for (HepMC3::GenParticleData& particle : data.particles) {
    ++id;
    particle.pid = request.number();
    particle.status = request.number();
    particle.momentum = readVector(request);
    particle.mass = request.number();
    particle.is_mass_set = true;
    const int end = request.number();
    if (end >= 0) link(id, -1 - end);
  }
  data.vertices.resize(request.number());
  id = 0;
  for (HepMC3::GenVertexData& vertex : data.vertices) {
    --id;
    vertex.position = readVector(request);
    const int firstChild = request.number(), endOfChildren = request.number();
    for (int child = firstChild; child < endOfChildren; ++child) link(id, child + 1);
  }
  return data;
}

static std::string withoutWeight(const std::string& path) { return path.substr(0, path.find('[')); }

static std::string toText(const Rivet::AnalysisHandler& handler, const Names& leftOut) {
  std::vector<YODA::AnalysisObjectPtr> kept;
  for (const YODA::AnalysisObjectPtr& object : handler.getYodaAOs(true))
    if (!leftOut.count(withoutWeight(object->path()))) kept.push_back(object);
  std::ostringstream text;
  YODA::WriterYODA::create().write(text, kept.begin(), kept.end(), DIGITS);
  return text.str();
}

// The numbers of each finished histogram of the nominal weight.
static Contents contentsOf(std::istream&& text) {
  std::vector<YODA::AnalysisObject*> objects;
  YODA::read(text, objects, "yoda");
  Contents contents;
  for (YODA::AnalysisObject* object : objects) {
    const std::string path = object->path();
    const bool isHidden = path.rfind("/RAW/", 0) == 0 || path.find("/TMP/") != path.npos || path.find("/_") != path.npos;
    if (!isHidden && path == withoutWeight(path)) contents[path] = object->serializeContent();
    delete object;
  }
  return contents;
}

static bool agree(const std::vector<double>& a, const std::vector<double>& b) {
  double largest = 0;
  for (double x : a)
    if (std::isfinite(x)) largest = std::max(largest, std::abs(x));
  const auto isClose = [&](double x, double y) {
    if (!std::isfinite(x) || !std::isfinite(y)) return std::isfinite(x) == std::isfinite(y);
    return std::abs(x - y) <= 1e-4 * std::abs(x) + 1e-5 * largest;
  };
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), isClose);
}

// Rivet reads what follows the last colon of a name as a factor.
static std::string merged(std::vector<std::string> files, const Names& leftOut) {
  for (std::string& file : files) file += ":1";
  Rivet::AnalysisHandler handler;
  handler.mergeYODAs(files, {}, {}, {}, {}, true, false);
  handler.finalize();
  return toText(handler, leftOut);
}

// An analysis may keep sums outside its histograms, which a merge loses. Then even one file does not come back as it was.
static Names spoiledByMerging(const std::string& file, const Names& leftOut) {
  Contents before = contentsOf(std::ifstream(file));
  Names spoiled;
  for (const auto& [path, after] : contentsOf(std::istringstream(merged({file}, leftOut))))
    if (!agree(before[path], after)) spoiled.insert(path);
  return spoiled;
}

static Names readNames(Message& request) {
  const std::vector<std::string> names = request.texts();
  return Names(names.begin(), names.end());
}

static Message merge(Message& request) {
  const std::vector<std::string> files = request.texts();
  Names leftOut = readNames(request), spoiled;
  for (size_t i = 0; i < std::min(files.size(), TRIED_FILES); ++i) spoiled.merge(spoiledByMerging(files[i], leftOut));
  leftOut.insert(spoiled.begin(), spoiled.end());
  Message reply;
  reply.add(DONE).add(merged(files, leftOut)).add(spoiled.size());
  for (const std::string& path : spoiled) reply.add(path);
  return reply;
}

class Driver {
public:
  // A refusal has the position of the analysis at fault, and whether Rivet has it at all.
  Message start(Message& request) {
    const std::vector<std::string> analyses = request.texts();
    runInfo->set_weight_names(request.texts());
    const HepMC3::GenEventData beams = readEvent(request);
    for (size_t i = 0; i < analyses.size(); ++i) {
      handler.addAnalysis(analyses[i]);
      if (handler.analysesMap().size() <= i) return Message().add(REFUSED).add(i).add(false);
    }
    try {
      handler.init(*toEvent(beams));
    } catch (const Rivet::Error&) {
      if (!handler.analysesMap().empty()) throw;
    }
    for (size_t i = 0; i < analyses.size(); ++i)
      if (!handler.analysesMap().count(analyses[i])) return Message().add(REFUSED).add(i).add(true);
    return Message().add(DONE);
  }

  Message analyze(Message& request) {
    for (int left = request.number(); left > 0; --left) handler.analyze(*toEvent(readEvent(request)));
    return Message().add(DONE);
  }

  // An analysis need not survive its own `finalize`, so a copy of this process does that, and writes the file.
  Message finalize(Message& request) {
    const std::string file = request.text();
    const Names leftOut = readNames(request);
    std::vector<std::pair<double, double>> crossSections(handler.numWeights());
    for (auto& [value, error] : crossSections) {
      value = request.number();
      error = request.number();
    }
    const pid_t copy = fork();
    if (copy == 0) {
      handler.collapseEventGroup();
      handler.setCrossSection(crossSections);
      handler.finalize();
      std::ofstream out(file);
      out << toText(handler, leftOut) << std::flush;
      _exit(out ? 0 : 1);
    }
    int status = 1;
    if (copy < 0 || waitpid(copy, &status, 0) < 0 || status != 0) throw std::runtime_error("the analyses did not finish");
    return Message().add(DONE);
  }

private:
  Rivet::AnalysisHandler handler;
  std::shared_ptr<HepMC3::GenRunInfo> runInfo = std::make_shared<HepMC3::GenRunInfo>();
  int events = 0;

  // Rivet takes neighbours with one number for parts of one event.
  std::unique_ptr<HepMC3::GenEvent> toEvent(const HepMC3::GenEventData& data) {
    auto event = std::make_unique<HepMC3::GenEvent>(runInfo);
    event->read_data(data);
    events = events % 1000000000 + 1;
    event->set_event_number(events);
    return event;
  }
};

static Message answer(Driver& driver, Message& request) {
  switch (static_cast<int>(request.number())) {
    case START: return driver.start(request);
    case ANALYZE: return driver.analyze(request);
    case FINALIZE: return driver.finalize(request);
    default: return merge(request);
  }
}

int main() {
  Channel channel;
  Rivet::Log::setLevel("Rivet", Rivet::Log::WARN);
  Driver driver;
  try {
    for (Message request; channel.receive(request);) channel.send(answer(driver, request));
  } catch (const std::exception& error) {
    std::cerr << error.what() << std::endl;
    _exit(1);
  }
  _exit(0);
}
