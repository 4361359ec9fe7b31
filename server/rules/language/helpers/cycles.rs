//! Finds the cycles of a graph.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// The edges that lie on a cycle reachable from `starts`, each with the vertex that it leaves.
/// This is Tarjan's algorithm, without recursion, as a chain can be very long.
pub fn cyclic_edges<V: Copy + Eq + Hash, E: Copy>(
    starts: impl IntoIterator<Item = V>,
    mut edges_of: impl FnMut(V, &mut Vec<(E, V)>),
) -> Vec<(V, E)> {
    const CLOSED: usize = usize::MAX;
    struct Visit {
        /// The lowest number reached while its component is open.
        lowest: usize,
        component: usize,
        edges: std::ops::Range<usize>,
    }
    let (mut numbers, mut visits) = (FxHashMap::<V, usize>::default(), Vec::<(V, Visit)>::new());
    let (mut edges, mut open, mut path) = (Vec::new(), Vec::new(), Vec::<(usize, usize)>::new());
    for start in starts {
        let mut entering = Some(start).filter(|it| !numbers.contains_key(it));
        loop {
            if let Some(vertex) = entering.take() {
                let (number, first_edge) = (visits.len(), edges.len());
                edges_of(vertex, &mut edges);
                numbers.insert(vertex, number);
                visits.push((
                    vertex,
                    Visit { lowest: number, component: number, edges: first_edge..edges.len() },
                ));
                open.push(number);
                path.push((number, first_edge));
            }
            let Some(&mut (number, ref mut next_edge)) = path.last_mut() else { break };
            if *next_edge < visits[number].1.edges.end {
                let target = edges[*next_edge].1;
                // The edge is looked at again once its target has been explored.
                let Some(&reached) = numbers.get(&target) else {
                    entering = Some(target);
                    continue;
                };
                visits[number].1.lowest = visits[number].1.lowest.min(visits[reached].1.lowest);
                *next_edge += 1;
                continue;
            }
            path.pop();
            if visits[number].1.lowest == number {
                for member in open.drain(open.partition_point(|&it| it < number)..) {
                    (visits[member].1.component, visits[member].1.lowest) = (number, CLOSED);
                }
            }
        }
    }
    let component_of = |vertex: V| visits[numbers[&vertex]].1.component;
    let leaving = visits.iter().flat_map(|(vertex, visit)| {
        edges[visit.edges.clone()].iter().map(move |&edge| (*vertex, visit, edge))
    });
    leaving
        .filter(|&(_, visit, (_, target))| component_of(target) == visit.component)
        .map(|(vertex, _, (edge, _))| (vertex, edge))
        .collect()
}
