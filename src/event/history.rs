//! All particles of a hadronised event, from the beams to the stable ones, and the vertices that join them.

use super::entry::Entry;
use crate::kinematics::Momentum;
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Line {
    pub entry: Entry,
    /// As HepMC has it.
    pub status: i32,
    /// The vertices at which it begins and ends.
    pub begin: Option<usize>,
    pub end: Option<usize>,
    /// Where it begins: (ct, x, y, z) in mm.
    pub position: Momentum,
}

#[derive(Clone)]
pub struct Vertex {
    pub parents: Vec<usize>,
    pub children: Range<usize>,
    /// (ct, x, y, z) in mm.
    pub position: Momentum,
}

/// The lines are the two beams, and then the children of each vertex in turn. A vertex comes after all its parents.
pub struct History {
    pub lines: Vec<Line>,
    pub vertices: Vec<Vertex>,
}

impl History {
    /// Sorts `unsorted`, whose first two are the beams, and numbers the vertices anew. `None` if some line does not descend
    /// from the beams.
    pub fn new(unsorted: &[Line]) -> Option<Self> {
        let count = unsorted.iter().flat_map(|line| [line.begin, line.end]).max()?? + 1;
        let mut children = vec![Vec::new(); count];
        let mut missing_parents = vec![0; count];
        for line in unsorted {
            line.begin.inspect(|vertex| children[*vertex].push(*line));
            line.end.inspect(|vertex| missing_parents[*vertex] += 1);
        }
        let mut history = Self { lines: unsorted.get(..2)?.to_vec(), vertices: Vec::with_capacity(count) };
        let mut parents = vec![Vec::new(); count];
        let mut next = 0;
        while let Some(line) = history.lines.get(next) {
            if let Some(vertex) = line.end {
                parents[vertex].push(next);
                missing_parents[vertex] -= 1;
                if missing_parents[vertex] == 0 {
                    history.add_vertex(std::mem::take(&mut parents[vertex]), &children[vertex]);
                }
            }
            next += 1;
        }
        (history.lines.len() == unsorted.len()).then_some(history)
    }

    fn add_vertex(&mut self, parents: Vec<usize>, children: &[Line]) {
        let number = Some(self.vertices.len());
        for parent in &parents {
            self.lines[*parent].end = number;
        }
        let first = self.lines.len();
        self.lines.extend(children.iter().map(|child| Line { begin: number, ..*child }));
        let position = children.first().map_or(Momentum::default(), |child| child.position);
        self.vertices.push(Vertex { parents, children: first..self.lines.len(), position });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each has its position in the list as its status.
    fn lines(vertices: &[[i32; 2]]) -> Vec<Line> {
        let line = |(status, vertices): (i32, &[i32; 2])| {
            let [begin, end] = vertices.map(|vertex| usize::try_from(vertex).ok());
            Line { entry: Entry::default(), status, begin, end, position: Momentum::default() }
        };
        (0..).zip(vertices).map(line).collect()
    }

    /// Backward evolution lists a parton before its mother.
    #[test]
    fn a_vertex_comes_after_all_its_parents() {
        let history = History::new(&lines(&[[-1, 0], [-1, 0], [2, 1], [0, 1], [1, -1], [0, 2], [2, -1]])).unwrap();
        let order: Vec<i32> = history.lines.iter().map(|line| line.status).collect();
        assert_eq!(order, [0, 1, 3, 5, 2, 6, 4]);
        let vertices: Vec<_> = history.vertices.into_iter().map(|vertex| (vertex.parents, vertex.children)).collect();
        assert_eq!(vertices, [(vec![0, 1], 2..4), (vec![3], 4..6), (vec![2, 4], 6..7)]);
        let ends: Vec<_> = history.lines.iter().map(|line| line.end).collect();
        assert_eq!(ends, [Some(0), Some(0), Some(2), Some(1), Some(2), None, None]);
    }

    #[test]
    fn a_circle_is_no_history() {
        assert!(History::new(&lines(&[[-1, 0], [-1, 0], [0, 1], [1, 2], [2, 1], [2, -1]])).is_none());
    }
}
