//! The assignment problem, by shortest augmenting paths (Jonker and Volgenant).

use std::hint::select_unpredictable;

const NONE: usize = usize::MAX;

/// A column whose distance is not yet final. Its potential and distance are doubled, and one is added
/// if it is taken, so that among equals a free column ends the search.
struct Open {
    column: usize,
    toll: i64,
    rank: i64,
    source: usize,
}

/// Gives each row of `costs` a column of its own, at the least total cost. There are `width`
/// columns, and no more rows than that. Returns `None` if `work`, counted in cells, runs out.
pub fn cheapest(costs: &[i64], width: usize, work: &mut i64) -> Option<Vec<usize>> {
    let height = costs.len() / width;
    let (mut column_of, mut row_of) = (vec![NONE; height], vec![NONE; width]);
    let (mut potentials, mut sources) = (vec![0; width], vec![NONE; width]);
    let (mut open, mut passed) = (Vec::new(), Vec::new());
    for first in 0..height {
        open.clear();
        open.extend((0..width).map(|column| Open {
            column,
            toll: 2 * potentials[column] + i64::from(row_of[column] != NONE),
            rank: i64::MAX,
            source: NONE,
        }));
        let (mut row, mut offset) = (first, 0);
        let (mut column, length) = loop {
            *work -= open.len() as i64;
            if *work < 0 {
                return None;
            }
            let cells = &costs[row * width..][..width];
            let (mut nearest, mut least) = (0, i64::MAX);
            for (position, each) in open.iter_mut().enumerate() {
                let rank = 2 * (offset + cells[each.column]) + each.toll;
                each.source = select_unpredictable(rank < each.rank, row, each.source);
                each.rank = each.rank.min(rank);
                nearest = select_unpredictable(each.rank < least, position, nearest);
                least = least.min(each.rank);
            }
            let (Open { column, source, .. }, distance) = (open.swap_remove(nearest), least >> 1);
            (sources[column], row) = (source, row_of[column]);
            if row == NONE {
                break (column, distance);
            }
            passed.push((column, distance));
            offset = distance - costs[row * width + column] - potentials[column];
        };
        for (column, distance) in passed.drain(..) {
            potentials[column] += length - distance;
        }
        while column != NONE {
            row_of[column] = sources[column];
            column = std::mem::replace(&mut column_of[sources[column]], column);
        }
    }
    Some(column_of)
}

#[cfg(test)]
mod tests {
    use super::cheapest;
    use crate::random::Random;

    fn by_trying_all(costs: &[i64], width: usize, taken: u32) -> i64 {
        let Some((row, rest)) = costs.split_at_checked(width) else { return 0 };
        let free = (0..width).filter(|column| taken >> column & 1 == 0);
        free.map(|c| row[c] + by_trying_all(rest, width, taken | 1 << c)).min().unwrap()
    }

    #[test]
    fn matches_trying_every_assignment() {
        let mut random = Random::new(1);
        for _ in 0..500 {
            let width = 1 + random.below(6);
            let cells = width * (1 + random.below(width));
            let costs: Vec<i64> = (0..cells).map(|_| random.below(12) as i64 - 4).collect();
            let columns = cheapest(&costs, width, &mut 1000).unwrap();
            let total: i64 = costs.chunks(width).zip(&columns).map(|(row, &c)| row[c]).sum();
            assert_eq!(total, by_trying_all(&costs, width, 0));
            assert!((1..columns.len()).all(|row| !columns[..row].contains(&columns[row])));
        }
    }

    #[test]
    fn gives_up_when_the_work_runs_out() {
        assert_eq!(cheapest(&[1, 2, 3, 4], 2, &mut 3), None);
    }
}
