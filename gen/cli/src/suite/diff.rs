//! The difference between two texts, line by line.

/// How many equal lines are shown on each side of a change.
const CONTEXT: usize = 3;
/// With more pairs of lines than these in question, all are shown as changed.
const MOST_PAIRS: usize = 4_000_000;

/// `-` marks what was expected, and `+` what was found.
pub fn lines(expected: &str, found: &str) -> String {
    let marked = mark(
        &Vec::from_iter(expected.lines()),
        &Vec::from_iter(found.lines()),
    );
    let mut text = String::new();
    let mut was_shown = true;
    for (index, (mark, line)) in marked.iter().enumerate() {
        let near = &marked[index.saturating_sub(CONTEXT)..marked.len().min(index + CONTEXT + 1)];
        let is_shown = near.iter().any(|(mark, _)| *mark != ' ');
        if is_shown {
            text += &format!("{mark} {line}\n");
        } else if was_shown {
            text += "  …\n";
        }
        was_shown = is_shown;
    }
    text
}

fn mark<'t>(old: &[&'t str], new: &[&'t str]) -> Vec<(char, &'t str)> {
    let before = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let (head, old, new) = (&old[..before], &old[before..], &new[before..]);
    let ends = old.iter().rev().zip(new.iter().rev());
    let after = ends.take_while(|(a, b)| a == b).count();
    let (old, tail) = old.split_at(old.len() - after);
    let new = &new[..new.len() - after];

    let all = |mark, lines: &[&'t str]| Vec::from_iter(lines.iter().map(|&line| (mark, line)));
    let mut marked = all(' ', head);
    let (mut i, mut j) = (0, 0);
    if old.len().saturating_mul(new.len()) <= MOST_PAIRS {
        let common = common_lengths(old, new);
        while i < old.len() && j < new.len() {
            if old[i] == new[j] {
                marked.push((' ', old[i]));
                (i, j) = (i + 1, j + 1);
            } else if common[i + 1][j] >= common[i][j + 1] {
                marked.push(('-', old[i]));
                i += 1;
            } else {
                marked.push(('+', new[j]));
                j += 1;
            }
        }
    }
    [
        marked,
        all('-', &old[i..]),
        all('+', &new[j..]),
        all(' ', tail),
    ]
    .concat()
}

/// For each pair of positions, the length of the longest subsequence that the rests share.
fn common_lengths(old: &[&str], new: &[&str]) -> Vec<Vec<u32>> {
    let mut common = vec![vec![0; new.len() + 1]; old.len() + 1];
    for i in (0..old.len()).rev() {
        for j in (0..new.len()).rev() {
            common[i][j] = match old[i] == new[j] {
                true => common[i + 1][j + 1] + 1,
                false => common[i + 1][j].max(common[i][j + 1]),
            };
        }
    }
    common
}

#[cfg(test)]
mod tests {
    #[test]
    fn changes_are_shown_with_the_lines_around_them() {
        let text = |letters: &str| String::from_iter(letters.chars().flat_map(|each| [each, '\n']));
        let diff = super::lines(&text("abcdefghijklmnop"), &text("abcdeXgijklmnop"));
        let wanted = "  …\n  c\n  d\n  e\n- f\n+ X\n  g\n- h\n  i\n  j\n  k\n  …\n";
        assert_eq!(diff, wanted);
    }
}
