//! Brackets the nodes that a guard or precedence would have the parser read in another way.

use super::alloc::vec;
use super::alloc::vec::Vec;
use super::sets::has;
use super::transform_data::{Hint, Language, Shape, Stage};
use super::transform_tree::{SEAM, Tree};
use super::transform_values::Values;

/// A node as the parser sees it, without the nodes that are only parts of a production.
#[derive(Clone, Copy, Default)]
struct Flat {
    level: usize,
    /// Its first and last symbol that has tokens.
    ends: Option<(usize, usize)>,
    /// The first node from here on that has a bracket and tokens.
    next_site: Option<usize>,
}

/// What surrounds a node.
#[derive(Clone, Copy, Default)]
struct Place<'a> {
    /// The terminals at which the production on its left would be finished.
    beaten: Option<&'a [u64]>,
    /// The nearest nodes with a bracket that start, and that end, where it does.
    left_site: Option<usize>,
    right_site: Option<usize>,
}

struct Marker<'a> {
    stage: &'a Stage,
    language: &'a Language,
    tree: &'a Tree,
    flats: Vec<Flat>,
    marked: Vec<bool>,
}

/// The tree with the brackets that it needs, or `None` if it needs none.
pub fn bracket(
    stage: &Stage,
    language: &Language,
    tree: &Tree,
    values: &mut Values<'_>,
) -> Option<usize> {
    if stage.brackets.iter().all(|code| code.is_empty()) {
        return None;
    }
    let mut marker = Marker {
        stage,
        language,
        tree,
        flats: vec![Flat::default(); tree.nodes.len() + 1],
        marked: vec![false; tree.nodes.len()],
    };
    (0..tree.nodes.len())
        .rev()
        .for_each(|node| marker.flatten(node));
    let mut places = vec![Place::default(); tree.nodes.len()];
    (0..tree.nodes.len()).for_each(|node| marker.visit(node, &mut places));
    marker
        .marked
        .contains(&true)
        .then(|| marker.rebuild(values))
}

impl<'a> Marker<'a> {
    fn shape(&self, node: usize) -> Option<&'a Shape> {
        self.language.shapes.get(self.tree.nodes[node].shape)
    }

    fn has_tokens(&self, node: usize) -> bool {
        self.tree.nodes[node].first < self.tree.nodes[node].end
    }

    fn is_site(&self, node: usize) -> bool {
        let has_bracket = |shape: &Shape| !self.stage.brackets[shape.sort].is_empty();
        self.has_tokens(node) && self.shape(node).is_some_and(has_bracket)
    }

    fn is_rule(&self, node: usize) -> bool {
        self.shape(node).is_some_and(|shape| shape.is_rule)
    }

    fn flatten(&mut self, node: usize) {
        let mut flat = Flat {
            next_site: self.flats[node + 1].next_site,
            ..Flat::default()
        };
        if self.is_site(node) {
            flat.next_site = Some(node);
        }
        for child in self.tree.children(node) {
            let mut inner = self.flats[child];
            if self.is_rule(child) {
                (inner.level, inner.ends) = (0, None);
            }
            if inner.level != 0 {
                flat.level = inner.level;
            }
            if self.has_tokens(child) {
                let (first, last) = inner.ends.unwrap_or((child, child));
                flat.ends = Some((flat.ends.map_or(first, |ends| ends.0), last));
            }
        }
        if let Some(shape) = self.shape(node).filter(|shape| shape.level != 0) {
            flat.level = shape.level;
        }
        self.flats[node] = flat;
    }

    fn is_marked(&self, site: Option<usize>) -> bool {
        site.is_some_and(|site| self.marked[site])
    }

    /// Keeps `refused` from being the next token at `token`, which is inside or just after `node`.
    /// The nodes from `after` on lie behind that point.
    fn refuse(&mut self, refused: &[u64], node: usize, place: Place<'_>, at: (usize, usize)) {
        let (token, after) = at;
        if !has(refused, self.tree.terminal(token)) {
            return;
        }
        let left = place.right_site;
        let left = left.filter(|_| token == self.tree.nodes[node].end);
        let right = self.flats[after].next_site;
        let right = right.filter(|&site| self.tree.nodes[site].first == token);
        if let Some(site) = left.or(right) {
            self.marked[site] = true;
        }
    }

    fn visit(&mut self, node: usize, places: &mut [Place<'a>]) {
        let (tree, mut place) = (self.tree, places[node]);
        let own = tree.nodes[node];
        if self.is_site(node) {
            if self.is_marked(place.left_site) {
                place.beaten = None;
            }
            place.left_site = Some(node);
            if !self.is_marked(place.right_site) {
                place.right_site = Some(node);
            }
        }
        for (position, refused) in self.shape(node).iter().flat_map(|shape| &*shape.guards) {
            let child = tree.children(node).nth(*position);
            let at = child.map_or((own.end, own.next), |child| {
                (tree.nodes[child].first, child)
            });
            self.refuse(refused, node, place, at);
        }
        if let Some(shape) = self.shape(node).filter(|shape| shape.is_rule) {
            let flat = self.flats[node];
            let contest = shape.contests.iter().find(|each| each.level == flat.level);
            if let Some(contest) = contest {
                self.refuse(&contest.loses, node, place, (own.end, own.next));
            }
            if let Some((first, _)) = flat.ends.filter(|ends| self.is_rule(ends.0)) {
                let operator = tree.nodes[first].end;
                let is_beaten = |beaten| has(beaten, tree.terminal(operator));
                let is_cut = operator < own.end && place.beaten.is_some_and(is_beaten);
                if let (true, Some(site)) = (is_cut, place.left_site) {
                    self.marked[site] = true;
                }
                (places[first].beaten, places[first].left_site) = (place.beaten, place.left_site);
            }
            if let (Some(contest), Some((_, last))) = (contest, flat.ends) {
                (places[last].beaten, places[last].left_site) = (Some(&*contest.beats), None);
            }
        }
        for child in tree.children(node) {
            if tree.nodes[child].end == own.end {
                places[child].right_site = place.right_site;
            }
        }
    }

    fn rebuild(&self, values: &mut Values<'_>) -> usize {
        let mut seams = self.tree.seams.iter().rev();
        let mut first_hint = Hint::default();
        // The values of the nodes that lack a parent so far, leftmost on top.
        let mut stack = Vec::new();
        for (index, node) in self.tree.nodes.iter().enumerate().rev() {
            let mut children = stack.split_off(stack.len() - self.tree.children(index).count());
            children.reverse();
            let mut value = if node.shape == SEAM {
                first_hint = seams.next().copied().unwrap_or_default();
                values.seam(first_hint, children[0])
            } else if self.language.shapes[node.shape].terminal.is_some() {
                let token = &self.tree.tokens[node.first];
                first_hint = token.hint;
                values.leaf(node.shape, token.text.clone(), token.hint)
            } else {
                values.branch(node.shape, &children)
            };
            if self.marked[index] {
                let code = &self.stage.brackets[self.language.shapes[node.shape].sort];
                let bracket = values.run(code, |_, _, _| 0);
                value = values.apply(bracket, &[value]);
                value = values.seam(first_hint, value);
            }
            stack.push(value);
        }
        stack[0]
    }
}
