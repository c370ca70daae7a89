//! Stable sorting whose algorithm is compiled once. The standard sorts are compiled again for every
//! type and key, which made them an eighth of this crate's code.

pub(crate) trait Sorting<T> {
    fn order(&mut self)
    where
        T: Ord;

    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Sorting<T> for [T] {
    fn order(&mut self)
    where
        T: Ord,
    {
        let sources = sources(self.len(), &|a, b| self[a] < self[b]);
        rearrange(sources, &mut |a, b| self.swap(a, b));
    }

    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        let mut keys = Vec::with_capacity(self.len());
        while keys.len() < self.len() {
            keys.push(key(&self[keys.len()]));
        }
        rearrange(sources_by(&keys), &mut |a, b| self.swap(a, b));
    }
}

fn sources_by<K: Ord>(keys: &[K]) -> Vec<usize> {
    sources(keys.len(), &|a, b| keys[a] < keys[b])
}

/// For each place, where its element is now; empty if they are in order. It merges the ascending
/// runs, for most lists here are a few sorted ones in a row.
fn sources(len: usize, is_less: &dyn Fn(usize, usize) -> bool) -> Vec<usize> {
    let mut starts = Vec::new();
    let mut at = 1;
    while at < len {
        if is_less(at, at - 1) {
            starts.push(at);
        }
        at += 1;
    }
    if starts.is_empty() {
        return Vec::new();
    }
    starts.insert(0, 0);
    let (mut from, mut to) = (Vec::from_iter(0..len), vec![0; len]);
    let mut width = 1;
    while width < starts.len() {
        let start = |run: usize| starts.get(run).map_or(len, |&start| start);
        let mut run = 0;
        while run < starts.len() {
            let (first, middle, end) = (start(run), start(run + width), start(run + 2 * width));
            merge(
                &from[first..middle],
                &from[middle..end],
                &mut to[first..end],
                is_less,
            );
            run += 2 * width;
        }
        (from, to, width) = (to, from, 2 * width);
    }
    from
}

fn merge(
    left: &[usize],
    right: &[usize],
    to: &mut [usize],
    is_less: &dyn Fn(usize, usize) -> bool,
) {
    let (mut l, mut r) = (0, 0);
    while l + r < to.len() {
        if l == left.len() || (r < right.len() && is_less(right[r], left[l])) {
            to[l + r] = right[r];
            r += 1;
        } else {
            to[l + r] = left[l];
            l += 1;
        }
    }
}

/// Follows each cycle of the permutation, and marks a settled place as its own source.
fn rearrange(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    let (sources, mut first) = (sources.as_mut_slice(), 0);
    while first < sources.len() {
        let mut place = first;
        loop {
            let source = sources[place];
            sources[place] = place;
            if source == first {
                break;
            }
            swap(place, source);
            place = source;
        }
        first += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::Sorting;

    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        for len in 0..70usize {
            for spread in [1, 2, 7, 101] {
                let pairs = (0..len).map(|index| ((index * index * 31 + len) % spread, index));
                let (mut ours, mut standard) =
                    (Vec::from_iter(pairs.clone()), Vec::from_iter(pairs));
                ours.order_by_key(|pair| pair.0);
                standard.sort_by_key(|pair| pair.0);
                assert_eq!(ours, standard);
                ours.reverse();
                ours.order();
                assert_eq!(ours, standard);
            }
        }
    }
}
