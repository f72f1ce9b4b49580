//! What goes to a driver and comes back: doubles as this machine stores them, and texts that begin with their length.
//! `channel.h` is the other end.

use crate::kinematics::Momentum;

#[derive(Clone, Default)]
pub struct Message(pub(super) Vec<u8>);

impl Message {
    pub fn number(&mut self, number: impl Into<f64>) -> &mut Self {
        self.0.extend(number.into().to_ne_bytes());
        self
    }

    pub fn count(&mut self, count: usize) -> &mut Self {
        self.number(count as f64)
    }

    pub fn momentum(&mut self, p: Momentum) -> &mut Self {
        self.number(p.e).number(p.x).number(p.y).number(p.z)
    }

    pub fn text(&mut self, text: impl AsRef<[u8]>) -> &mut Self {
        self.count(text.as_ref().len()).0.extend(text.as_ref());
        self
    }

    pub fn texts(&mut self, texts: &[impl AsRef<[u8]>]) -> &mut Self {
        texts.iter().fold(self.count(texts.len()), |message, text| message.text(text))
    }
}

/// Each method gives `None` if it is cut short.
pub struct Reply {
    bytes: Vec<u8>,
    position: usize,
}

impl Reply {
    pub(super) fn new(bytes: Vec<u8>) -> Self {
        Self { bytes, position: 0 }
    }

    fn take(&mut self, length: usize) -> Option<&[u8]> {
        let taken = self.bytes.get(self.position..)?.get(..length)?;
        self.position += length;
        Some(taken)
    }

    pub fn number(&mut self) -> Option<f64> {
        Some(f64::from_ne_bytes(self.take(size_of::<f64>())?.try_into().ok()?))
    }

    pub fn count(&mut self) -> Option<usize> {
        Some(self.number()? as usize)
    }

    /// A negative number stands for none.
    pub fn index(&mut self) -> Option<Option<usize>> {
        self.number().map(|number| (number >= 0.0).then_some(number as usize))
    }

    /// A reply begins with whether its request was carried out.
    pub fn is_done(&mut self) -> Option<bool> {
        Some(self.number()? == 0.0)
    }

    pub fn momentum(&mut self) -> Option<Momentum> {
        Some(Momentum::new(self.number()?, self.number()?, self.number()?, self.number()?))
    }

    pub fn text(&mut self) -> Option<String> {
        let length = self.count()?;
        Some(String::from_utf8_lossy(self.take(length)?).into())
    }

    pub fn texts(&mut self) -> Option<Vec<String>> {
        (0..self.count()?).map(|_| self.text()).collect()
    }
}
