//! The insertions ΔH, ΔV_Re and V_iπ: their powers in a term, and the limits on those.

/// The limits within one interval; `None` is "all".
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits {
    pub n_delta: Option<u8>,
    pub n_re: Option<u8>,
    pub n_ipi: Option<u8>,
}

impl Limits {
    pub const LC_PLUS: Self = Self { n_delta: Some(0), n_re: Some(0), n_ipi: Some(0) };

    pub(super) fn allow(self, re: u8, ipi: u8) -> bool {
        let within = |count: u8, limit: Option<u8>| limit.is_none_or(|limit| count <= limit);
        within(re, self.n_re) && within(ipi, self.n_ipi) && within(re + ipi, self.n_delta)
    }

    pub fn has_real(self) -> bool {
        self.allow(1, 0)
    }

    pub fn has_phase(self) -> bool {
        self.allow(0, 1)
    }

    pub fn has_insertions(self) -> bool {
        self.has_real() || self.has_phase()
    }

    /// Whether ΔH and ΔV_Re may act more than four times. The terms then grow exponentially with time.
    pub fn has_very_high_orders(self) -> bool {
        self.allow(5, 0)
    }

    /// Whether ΔH and ΔV_Re, and whether V_iπ, come to a finite power.
    pub(super) fn bounded(self) -> [bool; 2] {
        [self.n_re, self.n_ipi].map(|limit| limit.or(self.n_delta).is_some())
    }
}

/// The powers in ΔH^h ΔV_Re^v V_iπ^ipi.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Powers {
    pub ipi: u8,
    pub h: u8,
    pub v: u8,
    /// How many of the V_iπ changed the ket (L of Eq. (82)) and how many the bra (R). Counted on request, and only
    /// while h = v = 0.
    pub changed: [u8; 2],
    /// The most insertions in any one interval. Counted on request, and only up to what is needed.
    pub depth: u8,
}

impl Powers {
    pub fn is_imaginary(self) -> bool {
        self.ipi % 2 == 1
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Insertion {
    DeltaH,
    DeltaV,
    /// The three parts of V_iπ in Eq. (82).
    PhaseKet,
    PhaseBra,
    PhaseDiagonal,
}

pub const INSERTIONS: [Insertion; 5] =
    [Insertion::DeltaH, Insertion::DeltaV, Insertion::PhaseKet, Insertion::PhaseBra, Insertion::PhaseDiagonal];
