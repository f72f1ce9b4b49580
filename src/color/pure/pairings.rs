//! The K! ways to pair K colour ends with K anticolour ends, numbered in lexicographic order.

use std::sync::OnceLock;

/// The highest limit on quantum links. A state has one link more between an emission and the next measurement.
pub const MOST_LINKS: usize = 8;
/// A state, its step in time, and their working space.
const VECTORS_OF_A_THREAD: f64 = 6.0;

/// About the memory that one thread needs with this limit on quantum links.
pub fn bytes_for_links(limit: usize) -> f64 {
    let links = limit as f64 + 1.0;
    let count: f64 = (1..=limit + 1).map(|factor| factor as f64).product();
    let swaps = 0.5 * links * (links - 1.0);
    let tables = 4.0 * swaps + 5.0 * links;
    let exchange = 16.0 * swaps / links;
    count * (tables + exchange + 16.0 * VECTORS_OF_A_THREAD)
}

/// Tables for one K. They do not depend on N, and are made when they are first needed.
pub struct Pairings {
    pub links: usize,
    /// K!
    pub count: usize,
    /// For each pairing: the anticolour end of each colour end.
    pub partners: Vec<u8>,
    /// For each pairing: the pairings that each swap of two links makes of it, in the order of [`pair_index`].
    pub swaps: Vec<u32>,
    /// See [`Self::with_link`].
    with_link: Vec<u32>,
}

/// The place of a pair of links among all pairs, which run (1, 0), (2, 0), (2, 1), (3, 0), …
#[inline(always)]
pub fn pair_index(first: usize, second: usize) -> usize {
    let higher = first.max(second);
    pair_count(higher) + first.min(second)
}

#[inline(always)]
pub fn pair_count(links: usize) -> usize {
    links * links.saturating_sub(1) / 2
}

/// The number of the pairing in which each colour end has these `partners`.
pub fn number_of(partners: &[u8]) -> usize {
    let mut number = 0;
    for (end, partner) in partners.iter().enumerate() {
        let smaller_ones_left = partners[end..].iter().filter(|later| *later < partner).count();
        number = number * (partners.len() - end) + smaller_ones_left;
    }
    number
}

/// The inverse of [`number_of`], for one of `count` pairings of so many `links`.
fn partners_of(mut number: usize, mut count: usize, links: usize) -> Vec<u8> {
    let mut free: Vec<u8> = (0..links as u8).collect();
    let mut partners = Vec::with_capacity(links);
    while !free.is_empty() {
        count /= free.len();
        partners.push(free.remove(number / count));
        number %= count;
    }
    partners
}

impl Pairings {
    pub fn of(links: usize) -> &'static Self {
        static TABLES: [OnceLock<Pairings>; MOST_LINKS + 2] = [const { OnceLock::new() }; MOST_LINKS + 2];
        TABLES[links].get_or_init(|| Self::new(links))
    }

    fn new(links: usize) -> Self {
        let count = (1..=links).product();
        let with_link = vec![0; links * count];
        let mut tables = Self { links, count, partners: Vec::new(), swaps: Vec::new(), with_link };
        // Dropping a common link from some pairings keeps their order.
        let mut found = vec![0; links * links];
        for number in 0..count {
            let mut partners = partners_of(number, count, links);
            tables.partners.extend(&partners);
            for end in 0..links {
                let link = end * links + usize::from(partners[end]);
                tables.with_link[link * (count / links) + found[link]] = number as u32;
                found[link] += 1;
                for other in 0..end {
                    partners.swap(end, other);
                    tables.swaps.push(number_of(&partners) as u32);
                    partners.swap(end, other);
                }
            }
        }
        tables
    }

    /// The pairings that join these two ends, in the order of the pairings of all other ends.
    #[inline]
    pub fn with_link(&self, [color, anticolor]: [usize; 2]) -> &[u32] {
        let length = self.count / self.links;
        &self.with_link[(color * self.links + anticolor) * length..][..length]
    }

    /// What a swap of two links makes of a pairing. Each link is named by its colour end.
    #[inline]
    pub fn swapped(&self, pairing: usize, first: usize, second: usize) -> usize {
        self.swaps[pairing * pair_count(self.links) + pair_index(first, second)] as usize
    }
}

/// Calls `work` with the number of links. The usual numbers are constants there, so that its loops are unrolled.
#[inline(always)]
pub fn unrolled<T>(links: usize, work: impl FnOnce(usize) -> T) -> T {
    match links {
        3 => work(3),
        4 => work(4),
        5 => work(5),
        _ => work(links),
    }
}
