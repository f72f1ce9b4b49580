//! The range and the ticks of an axis.

/// A relative difference that does not count.
const ROUNDING: f64 = 1e-9;
/// Beyond these sizes, the span of an axis could overflow or vanish.
const LARGEST: f64 = 1e200;
const SMALLEST: f64 = 1e-100;
/// A logarithmic axis up to this long gets more ticks.
const FEW_DECADES: f64 = 1.3;
/// A longer one has short ticks only at powers of ten.
const MANY_DECADES: f64 = 10.0;

#[derive(Clone, Copy)]
pub struct Axis {
    /// The ends, as logarithms if `log`.
    ends: [f64; 2],
    pub log: bool,
}

impl Axis {
    /// Covers `values`, with the fraction `margin` to spare at each end.
    pub fn covering(values: impl Iterator<Item = f64>, log: bool, margin: f64) -> Self {
        let values = values.map(|value| if log { value.log10() } else { value }).filter(|value| value.abs() < LARGEST);
        let [low, high] = values.fold([f64::MAX, f64::MIN], |[low, high], value| [low.min(value), high.max(value)]);
        let ends = match high - low {
            _ if low > high => [0.0, 1.0],
            span if span <= ROUNDING * high.abs().max(SMALLEST) => {
                [-1.0, 1.0].map(|side| low + side * if low == 0.0 { 1.0 } else { 0.05 * low.abs() })
            }
            span => [low - margin * span, high + margin * span],
        };
        Self { ends, log }
    }

    /// With this share of its length added at the upper end.
    pub fn with_room_above(self, share: f64) -> Self {
        let [low, high] = self.ends;
        Self { ends: [low, high + share * (high - low)], ..self }
    }

    pub fn limits(&self) -> [f64; 2] {
        self.ends.map(|end| if self.log { 10f64.powf(end) } else { end })
    }

    /// The values of the short ticks, between those that [`Self::ticks`] gives.
    pub fn minor_ticks(&self, most: usize) -> Vec<f64> {
        let [low, high] = self.ends;
        if !self.log {
            let step = self.linear_step(most);
            let starts_with_two = (step / 10f64.powf((step.log10() + ROUNDING).floor())).round() == 2.0;
            return self.multiples(step / if starts_with_two { 4.0 } else { 5.0 }).collect();
        }
        let mantissas = if high - low > MANY_DECADES { 1..2 } else { 1..10 };
        let decade = |power: i32| mantissas.clone().map(move |mantissa| f64::from(mantissa) * 10f64.powi(power));
        let values = (low.floor() as i32..=high.ceil() as i32).flat_map(decade);
        values.filter(|value| (low..=high).contains(&value.log10())).collect()
    }

    fn multiples(&self, step: f64) -> impl Iterator<Item = f64> + use<> {
        let [low, high] = self.ends;
        ((low / step - ROUNDING).ceil() as i64..=(high / step + ROUNDING).floor() as i64).map(move |n| n as f64 * step)
    }

    fn linear_step(&self, most: usize) -> f64 {
        let rough = (self.ends[1] - self.ends[0]) / most as f64;
        let decade = 10f64.powf(rough.log10().floor());
        decade * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * decade >= rough).unwrap_or(10.0)
    }

    /// From 0 to 1 along the axis. Values beyond it are held at its ends.
    pub fn position(&self, value: f64) -> f64 {
        let value = if self.log { value.max(f64::MIN_POSITIVE).log10() } else { value };
        ((value - self.ends[0]) / (self.ends[1] - self.ends[0])).clamp(0.0, 1.0)
    }

    /// At most about `most` round values, with their labels. `^` starts an exponent.
    pub fn ticks(&self, most: usize) -> Vec<(f64, String)> {
        let [low, high] = self.ends;
        if self.log && high - low > 2.5 {
            let step = ((high - low) / most as f64).ceil();
            return self
                .multiples(step)
                .map(|power| (10f64.powf(power), format!("10^{}", minus(&power.to_string()))))
                .collect();
        }
        if self.log {
            let mantissas: &[f64] = if high - low > FEW_DECADES { &[1.0, 2.0, 5.0] } else { &[1.0, 2.0, 3.0, 5.0] };
            let values = (low.floor() as i32..=high.ceil() as i32)
                .flat_map(|power| mantissas.iter().map(move |m| m * 10f64.powi(power)));
            return values
                .filter(|value| (low - ROUNDING..=high + ROUNDING).contains(&value.log10()))
                .map(|value| (value, label(value, value)))
                .collect();
        }
        let step = self.linear_step(most);
        self.multiples(step).map(|value| (value, label(value, step))).collect()
    }
}

fn minus(text: &str) -> String {
    text.replace('-', "−")
}

/// `value` with as many digits as a step of `step` needs.
fn label(value: f64, step: f64) -> String {
    let power = |x: f64| (x.abs().log10() + ROUNDING).floor() as i32;
    minus(&match power(step) {
        _ if value == 0.0 => "0".into(),
        digits if !(-5..=4).contains(&digits) => format!("{value:.*e}", (power(value) - digits).max(0) as usize),
        digits => format!("{value:.*}", (-digits).max(0) as usize),
    })
}
