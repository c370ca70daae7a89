//! Finds the name that a misspelt one was meant to be.

/// Comparing is quadratic, and nobody types a name longer than this.
const LONGEST_NAME: usize = 64;

/// The candidate nearest to `name`, if one is near enough to be a slip.
///
/// Case costs nothing. Ties go to the first in alphabetical order, so the order of the candidates
/// does not matter.
pub(crate) fn suggest<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let wanted: Vec<char> = name.to_lowercase().chars().collect();
    if wanted.len() > LONGEST_NAME {
        return None;
    }
    let allowed = wanted.len() / 3;
    let near = |candidate: &'a str| {
        if candidate == name || candidate.chars().count().abs_diff(wanted.len()) > allowed {
            return None;
        }
        let offered: Vec<char> = candidate.to_lowercase().chars().collect();
        let edits = distance(&wanted, &offered);
        (edits <= allowed).then_some((edits, candidate))
    };
    let (_, nearest) = candidates.into_iter().filter_map(near).min()?;
    Some(nearest)
}

/// The fewest insertions, deletions, replacements and swaps of neighbours between two words.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut row: Vec<usize> = (0..=b.len()).collect();
    let mut above = row.clone();
    let mut two_above = row.clone();
    for i in 0..a.len() {
        (two_above, above, row) = (above, row, two_above);
        row[0] = i + 1;
        for j in 0..b.len() {
            let replace = above[j] + usize::from(a[i] != b[j]);
            let mut best = replace.min(above[j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                best = best.min(two_above[j - 1] + 1);
            }
            row[j + 1] = best;
        }
    }
    row[b.len()]
}

#[cfg(test)]
mod tests {
    use super::suggest;

    const NAMES: [&str; 5] = ["Term", "Expr", "Statement", "A", "Exps"];

    #[test]
    fn slips_find_their_name() {
        assert_eq!(suggest("Epxr", NAMES), Some("Expr"));
        assert_eq!(suggest("TERM", NAMES), Some("Term"));
        assert_eq!(suggest("Statment", NAMES), Some("Statement"));
        assert_eq!(suggest("a", NAMES), Some("A"));
    }

    #[test]
    fn ties_do_not_depend_on_order() {
        assert_eq!(suggest("Exp", NAMES), Some("Expr"));
        assert_eq!(suggest("Exp", NAMES.into_iter().rev()), Some("Expr"));
    }

    #[test]
    fn strangers_find_nothing() {
        assert_eq!(suggest("B", NAMES), None);
        assert_eq!(suggest("Block", NAMES), None);
        assert_eq!(suggest("Term", NAMES), None);
    }
}
