//! Numbers as event files have them.

use super::event_record::Entry;

/// Appends numbers, each after a space and with the fewest digits that give it back exactly.
pub fn push_numbers(text: &mut String, numbers: impl IntoIterator<Item = f64>) {
    let mut buffer = ryu::Buffer::new();
    for number in numbers {
        text.push(' ');
        text.push_str(buffer.format(number));
    }
}

/// Appends p_x, p_y, p_z, E and the mass.
pub fn push_momentum(text: &mut String, entry: &Entry) {
    let p = entry.particle.momentum;
    push_numbers(text, [p.x, p.y, p.z, p.e, entry.mass]);
}
