//! Where each term was first written, so that a fault inside a macro can be traced to its call.

use super::{TermId, Terms};
use crate::diagnostic::{Diagnostic, Span};
use crate::util::Set;

#[derive(Debug)]
pub(super) struct Place {
    span: Span,
    /// The symbols and macros that are given here, if it is a call.
    arguments: Vec<(TermId, Span)>,
    /// The instance whose body holds the place. It was written earlier, if at all.
    inside: Option<TermId>,
    /// The call that led here from outside all macros.
    outermost: Span,
}

/// The call that led to a term from outside all macros, and the term's own place.
pub(crate) type Calls = [Span; 2];

impl Terms<'_> {
    pub(super) fn note_place(&mut self, term: TermId, span: Span, arguments: Vec<(TermId, Span)>) {
        if self.places.contains_key(&term) {
            return;
        }
        let inside = self.expanding.filter(|id| self.places.contains_key(id));
        let place = Place {
            span,
            arguments,
            inside,
            outermost: inside.map_or(span, |id| self.places[&id].outermost),
        };
        self.places.insert(term, place);
    }

    /// `None` for a token or a plain rule.
    pub(super) fn calls(&self, term: TermId) -> Option<Calls> {
        let place = self.places.get(&term)?;
        Some([place.outermost, place.span])
    }

    /// The place of `term`, and the instance whose body holds it.
    pub(super) fn written(&self, term: TermId) -> Option<(Span, Option<TermId>)> {
        let place = self.places.get(&term)?;
        Some((place.span, place.inside))
    }

    /// Marks first the place where `culprit` was given to `instance`, or to the macros that passed
    /// it on. The error stays as it is if no call gave it.
    pub(super) fn blame_argument(
        &self,
        mut error: Diagnostic,
        culprit: TermId,
        mut instance: Option<TermId>,
        text: String,
    ) -> Diagnostic {
        let mut given = None;
        let mut searched = Set::default();
        while let Some(place) = instance.and_then(|id| self.places.get(&id)) {
            let mut arguments = place.arguments.iter();
            match arguments.find(|(term, _)| self.holds(*term, culprit, &mut searched)) {
                Some(&(_, span)) => {
                    given = Some(span);
                    searched.clear();
                }
                None if given.is_some() => break,
                None => {}
            }
            instance = place.inside;
        }
        if let Some(span) = given {
            error = error.label(span, text);
            error.labels.rotate_right(1);
        }
        error
    }

    fn holds(&self, whole: TermId, part: TermId, searched: &mut Set<TermId>) -> bool {
        let mut open = vec![whole];
        while let Some(term) = open.pop() {
            if term == part {
                return true;
            }
            if searched.insert(term) {
                open.extend(self.get(term).children());
            }
        }
        false
    }
}
