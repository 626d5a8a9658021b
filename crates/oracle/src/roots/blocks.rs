//! The diagonal blocks of the block triangular form, whose spectra make up that of the matrix.

use std::collections::HashMap;

use bandex_core::{Context, Result, Scalar, Scalars, Sparse};

use super::discs::check_degree;
use super::estimate::LEAST_ORDER;

/// A diagonal block and its copies.
pub struct Block {
    /// The characteristic polynomial, with the constant term first.
    pub polynomial: Vec<Scalar>,
    /// How many blocks are equal to this one.
    pub copies: usize,
    /// The entries, if estimates from them are to start the search for the roots.
    pub matrix: Option<Sparse<Scalar>>,
}

/// The distinct blocks, with their characteristic polynomials.
///
/// # Errors
/// If a block is too large for its roots to be found, which is known before any work on it.
pub fn block_polynomials(
    matrix: &Sparse<Scalar>,
    charpoly: &dyn Fn(Sparse<Scalar>) -> Result<Vec<Scalar>>,
    context: &Context,
) -> Result<Vec<Block>> {
    let components = strong_components(matrix);
    let largest = components.iter().map(Vec::len).max().unwrap_or(0);
    context.explain(|| match components.len() {
        1 => format!("structure: one irreducible block of order {largest}"),
        count => format!("structure: {count} irreducible blocks, the largest of order {largest}"),
    });
    check_degree(largest, context)?;
    let (mut blocks, mut places) = (Vec::<Block>::new(), HashMap::<_, usize>::new());
    for members in components {
        context.checkpoint()?;
        let inside = |(row, &i): (usize, &usize)| {
            let members = &members;
            let kept = move |(j, value): (usize, &Scalar)| {
                Some((row, members.binary_search(&j).ok()?, value.clone()))
            };
            matrix.row(i).filter_map(kept)
        };
        let entries: Vec<_> = members.iter().enumerate().flat_map(inside).collect();
        if let Some(&place) = places.get(&entries) {
            blocks[place].copies += 1;
            continue;
        }
        let (polynomial, matrix) = match members[..] {
            [i] => (vec![-matrix.get(i, i).cloned().unwrap_or_default(), Scalar::ONE], None),
            _ => {
                let shape = (members.len(), members.len());
                let block = Sparse::from_entries(&Scalars::EXACT, shape, entries.clone())?;
                let kept = (members.len() >= LEAST_ORDER).then(|| block.clone());
                (charpoly(block)?, kept)
            }
        };
        places.insert(entries, blocks.len());
        blocks.push(Block { polynomial, copies: 1, matrix });
    }
    Ok(blocks)
}

/// The strongly connected components of the graph of non-zeros, each in rising order, by two
/// searches (Kosaraju; Sharir 1981).
fn strong_components(matrix: &Sparse<Scalar>) -> Vec<Vec<usize>> {
    let (mut seen, mut finished) = (vec![false; matrix.rows()], Vec::new());
    (0..matrix.rows()).for_each(|start| search(matrix, start, &mut seen, &mut finished));
    let reversed = matrix.transpose();
    seen.fill(false);
    let component = |start| {
        let mut members = Vec::new();
        search(&reversed, start, &mut seen, &mut members);
        members.sort_unstable();
        (!members.is_empty()).then_some(members)
    };
    finished.into_iter().rev().filter_map(component).collect()
}

/// Appends the unseen nodes that `start` reaches, each after those that the search found from it.
fn search(graph: &Sparse<Scalar>, start: usize, seen: &mut [bool], finished: &mut Vec<usize>) {
    if std::mem::replace(&mut seen[start], true) {
        return;
    }
    let mut path = vec![(start, graph.row_slices(start).0.iter())];
    while let Some((node, edges)) = path.last_mut() {
        match edges.map(|&next| next as usize).find(|&next| !seen[next]) {
            Some(next) => {
                seen[next] = true;
                path.push((next, graph.row_slices(next).0.iter()));
            }
            None => {
                finished.push(*node);
                path.pop();
            }
        }
    }
}
