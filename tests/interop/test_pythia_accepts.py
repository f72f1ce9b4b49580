"""With our command file, Pythia makes hadrons of every event, whatever its beams and particles."""

from dataclasses import replace
from pathlib import Path

import pytest
from lhe_samples import Beam, Particle, Sample, mixture, text
from pythia_runs import Pythia, events, shower, shower_file, start

EVENTS = 40
TRAJECTORY = "color.scheme = 'trajectory'"
PHOTON = Particle(22)
UP = Particle(2, (501, 0))
QUARKS = (Particle(1, (501, 0)), Particle(-1, (0, 501)))
MUONS = (Particle(13, mass=0.10566), Particle(-13, mass=0.10566))


def whole(pdg: int, energy: float, spread: float = 0.0) -> Beam:
    return Beam(pdg, energy, Particle(pdg), (1 - spread, 1 + spread))


def proton(gives: Particle, energy: float = 920.0, pdg: int = 2212) -> Beam:
    return Beam(pdg, energy, gives, (0.1, 0.3))


def radiating(pdg: int, energy: float, gives: int) -> Beam:
    return Beam(pdg, energy, Particle(gives), (0.3, 0.9))


def mirrored(sample: Sample) -> Sample:
    return replace(sample, beams=sample.beams[::-1])


def scattering(lepton: Beam, scattered: int, quark: int = 2) -> Sample:
    return Sample((lepton, proton(Particle(2, (501, 0)))), (Particle(scattered), Particle(quark, (501, 0))))


def photoproduction(source: Beam) -> Sample:
    return Sample((source, proton(Particle(21, (501, 502)))), (Particle(4, (501, 0)), Particle(-4, (0, 502))))


def gluon_fusion(first: Particle, second: Particle, header: str = "") -> Sample:
    beams = (proton(Particle(21, (501, 502)), 6500), proton(Particle(21, (502, 503)), 6500))
    return Sample(beams, (first, second), f"<slha>\n{header}\n</slha>\n" if header else "")


def triplets(pdg: int, header: str = "", mass: float = 500.0) -> Sample:
    return gluon_fusion(Particle(pdg, (501, 0), mass), Particle(-pdg, (0, 503), mass), header)


def octets(pdg: int, header: str = "") -> Sample:
    return gluon_fusion(Particle(pdg, (501, 504), 500.0), Particle(pdg, (504, 503), 500.0), header)


def singlets(first: Particle, second: Particle, header: str = "") -> Sample:
    beams = (proton(Particle(2, (501, 0)), 6500), proton(Particle(-2, (0, 501)), 6500))
    return Sample(beams, (first, second), f"<slha>\n{header}\n</slha>\n" if header else "")


def declared(pdg: int, charge: int, spin: int, color: int, width: str = "0") -> str:
    numbers = f"BLOCK QNUMBERS {pdg} # x\n 1 {charge}\n 2 {spin}\n 3 {color}\n 4 {int(color == 3 or charge != 0)}"
    return f"{numbers}\nBLOCK MASS\n {pdg} 500\nDECAY {pdg} {width}"


def stable(pdg: int) -> str:
    return f"BLOCK MASS\n {pdg} 500\nDECAY {pdg} 0"


GLUINO_DECAY = "BLOCK MASS\n 1000021 500\n 1000022 100\nDECAY 1000021 {}\n 1.0 3 1000022 1 -1\nDECAY 1000022 0"

# A run says nothing of Pythia for these.
PLAIN = {
    "e+ e-": Sample((whole(11, 120), whole(-11, 120)), QUARKS),
    "e+ e- of unequal energies": Sample((whole(11, 100), whole(-11, 30)), QUARKS),
    "e+ e- with an energy spread": Sample((whole(11, 120, 0.003), whole(-11, 120, 0.003)), QUARKS),
    "e+ e- after radiation": Sample((radiating(11, 250, 11), radiating(-11, 250, -11)), QUARKS),
    "e+ e- at an angle": Sample((whole(11, 120), whole(-11, 120)), QUARKS, angle=0.015),
    "e+ e- to muons": Sample((whole(11, 120), whole(-11, 120)), MUONS),
    "muons": Sample((whole(-13, 1500), whole(13, 1500)), QUARKS),
    "taus": Sample((whole(15, 200), whole(-15, 200)), QUARKS),
    "slow taus": Sample((whole(15, 30), whole(-15, 30)), QUARKS),
    "neutrinos": Sample((whole(12, 100), whole(-12, 100)), QUARKS),
    "electron and neutrino": Sample((whole(11, 100), whole(-12, 100)), (Particle(1, (501, 0)), Particle(-2, (0, 501)))),
    "photons": Sample((whole(22, 100), whole(22, 100)), QUARKS),
    "photons with a spectrum": Sample((radiating(22, 100, 22), radiating(22, 100, 22)), QUARKS),
    "photons from electrons": Sample((radiating(11, 100, 22), radiating(-11, 100, 22)), QUARKS),
    "photon and electron": Sample(
        (whole(22, 100), whole(11, 100)), (Particle(11), Particle(23, mass=91.19, products=QUARKS))
    ),
    "neutrinos from muons": Sample((radiating(13, 1500, 14), radiating(-13, 1500, -14)), QUARKS),
    "electron on proton": scattering(whole(11, 27.5), 11),
    "proton on electron": mirrored(scattering(whole(11, 27.5), 11)),
    "electron on proton, charged current": scattering(whole(11, 27.5), 12, quark=1),
    "electron with a small spread on proton": scattering(whole(11, 27.5, 0.0005), 11),
    "muon on proton": scattering(whole(-13, 100), -13),
    "slow muon on proton": scattering(whole(13, 10), 13),
    "tau on proton, charged current": scattering(whole(15, 100), 16, quark=1),
    "neutrino on proton": scattering(whole(-14, 100), -13, quark=1),
    "W from muon on proton": Sample((radiating(13, 200, -24), proton(UP)), (PHOTON, Particle(1, (501, 0)))),
    "photon on proton": photoproduction(whole(22, 20)),
    "proton on photon": mirrored(photoproduction(whole(22, 20))),
    "photon from electron on proton": photoproduction(radiating(11, 27.5, 22)),
    "proton on photon from positron": mirrored(photoproduction(radiating(-11, 27.5, 22))),
    "photon from muon on proton": photoproduction(radiating(13, 100, 22)),
    "electron on photon from proton": Sample((whole(11, 27.5), proton(PHOTON)), (Particle(11), PHOTON)),
    "photon from electron on photon from proton": Sample((radiating(11, 27.5, 22), proton(PHOTON)), MUONS),
    "photon from proton on gluon": photoproduction(proton(PHOTON)),
    "photons from protons": Sample((proton(PHOTON), proton(PHOTON)), MUONS),
    "antiproton": Sample((proton(Particle(2, (502, 0))), proton(Particle(-2, (0, 502)), pdg=-2212)), QUARKS),
    "incoming b": Sample((proton(Particle(5, (502, 0))), proton(Particle(-5, (0, 502)))), MUONS),
    "top quarks": triplets(6, mass=173.0),
    "top quarks without a width": triplets(6, "BLOCK MASS\n 6 173\nDECAY 6 0", 173.0),
    "Z and Higgs boson": singlets(Particle(23, mass=91.19), Particle(25, mass=125.0)),
    "tau pair": singlets(Particle(15, mass=1.777), Particle(-15, mass=1.777)),
    "stable gluinos": octets(1000021, stable(1000021)),
    "gluinos without a header": octets(1000021),
    "gluinos that decay at once": octets(1000021, GLUINO_DECAY.format("1.0")),
    "gluinos that decay late": octets(1000021, GLUINO_DECAY.format("1e-14")),
    "stable stops": triplets(1000006, stable(1000006)),
    "stable sbottoms": triplets(1000005, stable(1000005)),
    "other stable squarks": triplets(2000002, stable(2000002)),
    "stable fourth generation": triplets(8, stable(8)),
    "leptoquarks": triplets(42),
    "declared triplets": triplets(6000006, declared(6000006, 2, 2, 3)),
    "declared octets": octets(9000001, declared(9000001, 0, 1, 8)),
    "neutralinos": singlets(Particle(1000022, mass=500.0), Particle(1000022, mass=500.0), stable(1000022)),
    "stable staus": singlets(Particle(1000015, mass=500.0), Particle(-1000015, mass=500.0), stable(1000015)),
    "charged Higgs bosons": singlets(Particle(37, mass=300.0), Particle(-37, mass=300.0)),
    "J/psi": singlets(Particle(443, mass=3.097), PHOTON),
    "a dark photon with a code among the hadrons": singlets(Particle(1023, mass=30.0, products=MUONS), PHOTON),
    "an unknown resonance": singlets(Particle(9000005, mass=300.0, products=QUARKS), PHOTON),
}

LEPTON_IN_PROTON = Sample((proton(Particle(11)), proton(UP)), (Particle(11), UP))

# Pythia takes these too, but the user must know at what price.
WITH_WARNING = {
    "electron with a spectrum on proton": (scattering(radiating(11, 27.5, 11), 11), "move each event along the beams"),
    "photon with a spectrum on proton": (photoproduction(radiating(22, 20, 22)), "move each event along the beams"),
    "leptons from protons": (Sample((proton(Particle(11)), proton(Particle(-11))), QUARKS), "no beam remnants"),
    "neutrino from muon on proton": (scattering(radiating(-13, 100, -14), -13, 1), "move each event along the beams"),
    "lepton from proton on quark": (LEPTON_IN_PROTON, "no underlying event"),
    "quark on lepton from proton": (mirrored(LEPTON_IN_PROTON), "no underlying event"),
    "an unknown charged particle": (
        Sample((proton(UP), proton(Particle(-1, (0, 501)))), (Particle(622, mass=50.0), PHOTON)),
        "does not know the particle 622",
    ),
    "unknown singlets": (singlets(Particle(9000005, mass=300.0), PHOTON), "does not know the particle 9000005"),
    "unknown triplets": (triplets(9000006), "does not know the particle 9000006"),
}

# No setting makes Pythia take these. The warning names an edit of the events.
WITH_EDIT = {
    "a heavy neutrino for the scattered lepton": (
        [Sample((whole(11, 200), proton(UP)), (Particle(9900012, mass=100.0), Particle(1, (501, 0))))],
        "give the beam 11 the code 22",
        ("<init>\n11 ", "<init>\n22 "),
    ),
    "leptons and quarks from both protons": (
        [LEPTON_IN_PROTON, mirrored(LEPTON_IN_PROTON)],
        "give each such incoming particle the code 22",
        ("\n11 -1 ", "\n22 -1 "),
    ),
}


def assert_hadronised(pythia: Pythia, count: int) -> None:
    assert pythia.mode("Main:numberOfEvents") == count
    for event in events(pythia):
        assert not any(particle.isFinal() and particle.colType() for particle in event)


def collision_masses(directory: Path) -> list[float]:
    """Of the two incoming particles of each event that we wrote."""
    masses = []
    for event in (directory / "out/events.lhe").read_text().split("<event>\n")[1:]:
        incoming = [[float(word) for word in line.split()[6:10]] for line in event.splitlines()[1:3]]
        x, y, z, energy = map(sum, zip(*incoming, strict=True))
        masses.append((energy**2 - x**2 - y**2 - z**2) ** 0.5)
    return masses


def assert_taken_as_written(directory: Path) -> None:
    """Also sees an event that Pythia passes over in silence."""
    pythia = start(directory)
    assert pythia.mode("Main:numberOfEvents") == EVENTS
    for event, mass in zip(events(pythia), collision_masses(directory), strict=True):
        assert not any(particle.isFinal() and particle.colType() for particle in event)
        incoming = [particle.p() for particle in pythia.process if particle.status() == -21]
        assert (incoming[0] + incoming[1]).mCalc() == pytest.approx(mass, rel=1e-3)


@pytest.mark.parametrize("name", PLAIN)
def test_beams_and_particles(tmp_path: Path, name: str) -> None:
    assert shower_file(tmp_path, text(PLAIN[name], EVENTS)) == []
    assert_taken_as_written(tmp_path)


@pytest.mark.parametrize("name", WITH_WARNING)
def test_beams_and_particles_that_need_a_warning(tmp_path: Path, name: str) -> None:
    sample, warning = WITH_WARNING[name]
    (said,) = shower_file(tmp_path, text(sample, EVENTS))
    assert warning in said
    assert_taken_as_written(tmp_path)


@pytest.mark.parametrize("name", WITH_EDIT)
def test_the_cure_that_a_warning_names_works(tmp_path: Path, name: str) -> None:
    samples, warning, (old, new) = WITH_EDIT[name]
    (said,) = shower_file(tmp_path, mixture(samples, EVENTS))
    assert warning in said
    file = tmp_path / "out/events.lhe"
    file.write_text(file.read_text().replace(old, new))
    assert_taken_as_written(tmp_path)


def test_decayed_top_quarks_with_a_low_cutoff_and_massive_quarks(tmp_path: Path) -> None:
    lines = (Path(__file__).parents[1] / "fixtures/decayed_tops.txt").read_text()
    event = f"<event>\n12 1 1 173 0.0078 0.1\n{lines}</event>\n"
    init = "<init>\n2212 -2212 980 980 0 0 0 0 4 1\n1 0 1 1\n</init>\n"
    file = f"<LesHouchesEvents>\n{init}{event * EVENTS}</LesHouchesEvents>\n"
    assert shower_file(tmp_path, file, "shower = { kt_min = 1.2, massive_quarks = true }") == []
    assert_taken_as_written(tmp_path)


@pytest.mark.parametrize(
    "card",
    [
        "hard = { pt_min = 100, pt_max = 200 }",
        "hard = { pt_min = 100, pt_max = 200, order = 'nlo' }\noutput.gzip = true",
        "hard = { pt_min = 100, pt_max = 200 }\nshower.kt_min = 1.2\ncolor.scheme = 'lc'",
        "hard.process = 'drell-yan'",
        "hard.process = 'ee'\nshower.massive_quarks = true",
        "hard.process = 'ttbar'",
        f"{TRAJECTORY}\nhard = {{ pt_min = 500, pt_max = 600 }}",
        f"{TRAJECTORY}\nhard = {{ pt_min = 100, pt_max = 200, order = 'nlo' }}\nshower.kt_min = 1.2",
        f"{TRAJECTORY}\nhard.process = 'drell-yan'",
        f"{TRAJECTORY}\nhard.process = 'ee'\nshower = {{ massive_quarks = true, kt_min = 1.2 }}",
        f"{TRAJECTORY}\nhard.process = 'ttbar'",
    ],
)
def test_built_in_processes(tmp_path: Path, card: str) -> None:
    assert shower(tmp_path, f"run.events = {EVENTS}\nanalysis = [{{ kind = 'summary' }}]\n{card}") == []
    assert_hadronised(start(tmp_path), EVENTS)


@pytest.mark.parametrize(
    "name", ["e+ e-", "electron on proton", "photon on proton", "stable gluinos", "an unknown resonance"]
)
def test_the_flows_of_trajectories_from_a_file(tmp_path: Path, name: str) -> None:
    assert shower_file(tmp_path, text(PLAIN[name], EVENTS), TRAJECTORY) == []
    assert_taken_as_written(tmp_path)
