//! One sort for the whole crate. The standard library's is compiled again for each closure and
//! each width of set, which made up an eighth of the code.

/// Sorts by rising key, and keeps equals in their order.
pub fn sort_by_key<T: Clone>(items: &mut Vec<T>, mut key: impl FnMut(&T) -> [i64; 2]) {
    let mut keys = Vec::with_capacity(items.len());
    for (position, item) in items.iter().enumerate() {
        keys.push((key(item), position));
    }
    sort(&mut keys);
    *items = keys.iter().map(|&(_, position)| items[position].clone()).collect();
}

#[inline(never)]
fn sort(keys: &mut [([i64; 2], usize)]) {
    keys.sort_unstable();
}
