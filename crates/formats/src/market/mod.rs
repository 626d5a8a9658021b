//! Matrix Market files, with their decimals kept exact.

mod fields;
mod header;
mod lines;
mod symmetry;

use bandex_core::{Error, Result, Scalars};
use bandex_kernels::{join_if, map_if};

use crate::fault::{Advice, Span, entries, fault};
use crate::grid::{Assembly, Grid, check_claimed_order};
use crate::listing::Symmetry;
use crate::{Reading, Settings};
use fields::Fields;
use header::Header;
pub(crate) use header::is_market;
use lines::{Lines, Piece};

/// Small enough that a piece's entries stay in the cache until they are joined to the rest.
/// Set by the `reading` benchmark.
const PIECE_BYTES: usize = 1 << 17;
const PIECES_PER_THREAD: usize = 4;

pub(crate) fn read(text: &str, settings: &Settings) -> Result<Grid> {
    let header = Header::parse(text)?;
    let order = settings.context.limits.check_order(header.rows.max(header.columns));
    order.map_err(|error| error.within(text, header.size_line.clone()))?;
    let lines = Lines {
        text,
        header: &header,
        settings,
        reading: settings.reading,
        exponent_digits: Default::default(),
        large_bytes: 0.into(),
    };
    let (grid, added) = assemble(&lines)?;
    if !added || settings.reading == Reading::Decimal {
        return Ok(grid);
    }
    // An entry that is listed in parts is still rounded only once.
    let (exact, _) = assemble(&Lines { reading: Reading::Decimal, ..lines })?;
    let entries =
        exact.entries.map_into(&Scalars::EXACT, |value| settings.reading.finite(value.clone()))?;
    Ok(Grid { entries, ..exact })
}

/// The grid, and whether any duplicates were added up.
fn assemble(lines: &Lines) -> Result<(Grid, bool)> {
    let Lines { text, header, settings, .. } = *lines;
    let (mut assembly, count) = read_lines(lines)?;
    match header.listed {
        Some(listed) if listed == count as u64 => {}
        Some(listed) => return Err(miscount(lines, listed.into(), count)),
        None => place_array(lines, &mut assembly, count)?,
    }
    let fits =
        check_claimed_order(header.rows.max(header.columns), count, &settings.context.limits);
    fits.map_err(|error| error.within(text, header.size_line.clone()))?;
    if header.symmetry != Symmetry::General {
        symmetry::mirror(lines, &mut assembly)?;
    }
    Ok(assembly.into_grid((header.rows as usize, header.columns as usize)))
}

/// Every entry as it is listed, and the number of data lines.
///
/// While one round of pieces is read in parallel, the round before it is joined to the whole.
fn read_lines(lines: &Lines) -> Result<(Assembly, usize)> {
    let Lines { text, header, settings, .. } = *lines;
    let spans = pieces(text, header.size_line.end);
    // A line takes at least four bytes, so a false count reserves no more than the file could fill.
    let capacity = header.listed.unwrap_or(0).min(text.len() as u64 / 4) as usize;
    let mut whole = Piece { entries: Assembly::with_capacity(capacity), ..Piece::default() };
    if let [only] = &spans[..] {
        lines.read(only.clone(), &mut whole)?;
        return Ok((whole.entries, whole.lines));
    }
    let width = rayon::current_num_threads() * PIECES_PER_THREAD;
    let empty_round = || -> Vec<Piece> { (0..width).map(|_| Piece::default()).collect() };
    let (mut current, mut previous) = (empty_round(), empty_round());
    let progress = settings.context.stage("reading", spans.len() as u64);
    for round in spans.chunks(width).chain([&spans[..0]]) {
        let read = |(piece, span): (&mut Piece, &Span)| lines.read(span.clone(), piece);
        let ((), results) = join_if(
            true,
            || previous.iter_mut().for_each(|piece| join(&mut whole, piece, header)),
            || map_if(true, current.iter_mut().zip(round).collect(), read),
        );
        results.into_iter().collect::<Result<()>>()?;
        progress.advance(round.len() as u64)?;
        std::mem::swap(&mut current, &mut previous);
    }
    Ok((whole.entries, whole.lines))
}

/// The text from `start` on, cut at line ends.
fn pieces(text: &str, mut start: usize) -> Vec<Span> {
    let mut spans = Vec::new();
    while start < text.len() || spans.is_empty() {
        let cut = text.ceil_char_boundary(start + PIECE_BYTES);
        let end = Fields::new(text, cut..text.len()).skip_line();
        spans.push(start..end);
        start = end;
    }
    spans
}

/// Moves a piece to the end of the whole.
fn join(whole: &mut Piece, piece: &mut Piece, header: &Header) {
    if header.listed.is_none() {
        let rows = &mut piece.entries.listed.rows;
        rows.iter_mut().for_each(|row| *row = row.wrapping_add(whole.lines as u32));
        piece.entries.gaps.iter_mut().for_each(|gap| gap.row += whole.lines);
    }
    whole.entries.append(&mut piece.entries);
    whole.lines += std::mem::take(&mut piece.lines);
}

/// Turns the number of each entry of an array into its row and column.
fn place_array(lines: &Lines, assembly: &mut Assembly, count: usize) -> Result<()> {
    let (rows, columns) = (lines.header.rows as usize, lines.header.columns as usize);
    let (full, diagonal) = (rows as u128 * columns as u128, rows as u128);
    let (with_diagonal, without) = ((full + diagonal) / 2, full.saturating_sub(diagonal) / 2);
    // How far below the diagonal each column starts, unless it is whole.
    let (expected, below) = match lines.header.symmetry {
        Symmetry::General => (full, None),
        Symmetry::Skew if count as u128 != with_diagonal => (without, Some(1)),
        _ => (with_diagonal, Some(0)),
    };
    if count as u128 != expected {
        return Err(miscount(lines, expected, count));
    }
    if u32::try_from(count).is_err() {
        return Err(Error::limit(bandex_core::Limit::Scope, "an array has 2^32 entries or more"));
    }
    let top = |column: usize| below.map_or(0, |below| column + below);
    let walk = || {
        let (mut column, mut first) = (0, 0);
        move |number: usize| {
            while number >= first + rows - top(column) {
                (first, column) = (first + rows - top(column), column + 1);
            }
            (top(column) + number - first, column)
        }
    };
    let mut place = walk();
    for (row, column) in assembly.listed.rows.iter_mut().zip(&mut assembly.listed.columns) {
        let (i, j) = place(*row as usize);
        (*row, *column) = (i as u32, j as u32);
    }
    let mut place = walk();
    assembly.gaps.iter_mut().for_each(|gap| (gap.row, gap.column) = place(gap.row));
    Ok(())
}

fn miscount(lines: &Lines, expected: u128, count: usize) -> Error {
    let message =
        format!("the size line calls for {}, but the file has {count}", entries(expected));
    if (count as u128) < expected {
        return fault(lines.text, lines.header.size_line.clone(), message)
            .help("it may be cut short");
    }
    fault(lines.text, data_line(lines, expected as usize), message)
        .help("this is the first one too many")
}

/// Where the data line with this number, from 0, stands.
fn data_line(lines: &Lines, number: usize) -> Span {
    let mut fields = Fields::new(lines.text, lines.header.size_line.end..lines.text.len());
    let mut spans = std::iter::from_fn(|| Some(fields.next_line()?..fields.skip_line()));
    spans.nth(number).unwrap_or_default()
}
