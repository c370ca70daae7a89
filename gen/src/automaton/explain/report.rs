//! Writes up one cause.

use std::cmp::Reverse;

use super::causes::Cause;
use super::drawing::Pen;
use super::evidence::Evidence;
use super::reading::Node;
use super::sites::Sites;
use super::{advice, listed};
use crate::diagnostic::{Diagnostic, Kind, Label, Span};
use crate::specialize::{Origin, ProductionId, TerminalId};
use crate::util::{Set, Sorting};

/// One of the two things that the parser could do.
struct Side {
    name: String,
    span: Span,
    origin: Origin,
    production: ProductionId,
}

pub(super) fn write(sites: &Sites, pen: Pen, cause: &Cause) -> Diagnostic {
    let (conflict, evidence) = (cause.shown.conflict, cause.shown.evidence.as_ref());
    let [first, second] = [(0, conflict.reduce), (1, cause.shown.other)].map(|(side, known)| {
        let node = evidence.and_then(|evidence| evidence.chosen(side));
        let production = node.and_then(|node| node.production).unwrap_or(known);
        Side {
            name: node.map_or_else(|| sites.name(production), |node| node.name.clone()),
            span: node.map_or_else(|| sites.of(production), |node| node.span),
            origin: node.map_or(
                sites.instances.rules.productions[production].origin,
                |node| node.origin,
            ),
            production,
        }
    });
    let next = pen.quoted(conflict.terminal);
    let (name, other) = (&first.name, &second.name);
    let ends = format!("`{name}` ends");
    let or_else = match conflict.rival {
        Some(_) if name == other => format!("`{other}` ends in another way"),
        Some(_) => format!("`{other}` ends"),
        None if conflict.terminal == TerminalId::END => "the input is complete".into(),
        None => format!("`{other}` takes {next}"),
    };

    let message = match evidence {
        Some(evidence) if evidence.is_ambiguous => {
            format!("conflict: {} has two derivations", input(pen, evidence, 0))
        }
        _ => match conflict.rival {
            Some(_) if name == other => format!("conflict: {next} does not tell how `{name}` ends"),
            Some(_) => format!("conflict: {next} does not tell whether `{name}` or `{other}` ends"),
            None => format!("conflict: {next} does not tell whether `{name}` ends"),
        },
    };
    let mut report = Diagnostic::new(Kind::Conflict, message);
    if (first.span, name) == (second.span, other) {
        report = report.label(
            first.span,
            format!("before {next}, either {ends} or {or_else}"),
        );
    } else {
        report = report
            .label(first.span, format!("before {next}, either {ends}"))
            .label(second.span, format!("or {or_else}"));
    }
    if let Some(evidence) = evidence {
        label_accomplices(&mut report, sites, cause, evidence, &next);
    }
    point_at_extension(&mut report, sites, cause, [&first, &second]);

    report = match evidence {
        Some(evidence) => draw(report, pen, evidence, [ends, or_else]),
        None => report.note("no example is given, as none of a readable length was found"),
    };
    for note in [first, second]
        .iter()
        .filter_map(|side| sites.macro_note(side.production))
    {
        if !report.notes.contains(&note) {
            report.notes.push(note);
        }
    }
    report.notes.extend(extent(pen, cause));
    advice::add(report, sites, pen, cause)
}

fn input(pen: Pen, evidence: &Evidence, side: usize) -> String {
    const LONGEST: usize = 200;
    let text = pen.input(&evidence.readings[side].tokens);
    match text.chars().count() {
        0 => "the empty input".into(),
        1..=LONGEST => format!("`{text}`"),
        _ => "a long input".into(),
    }
}

/// The two alternatives that clash are often innocent, and others have brought them together.
fn label_accomplices(
    report: &mut Diagnostic,
    sites: &Sites,
    cause: &Cause,
    evidence: &Evidence,
    next: &str,
) {
    let reading = &evidence.readings[0];
    let follower = reading.follower().map(|index| &reading.nodes[index]);
    let mut labels =
        Vec::from_iter(follower.map(|node| (node, format!("this lets {next} follow"))));
    if evidence.is_ambiguous {
        let is_own = |node: &&Node| sites.own(node.origin).is_some();
        if let Some(&Node { span, .. }) = evidence.open_ended().filter(is_own)
            && report.labels.iter().all(|label| label.span != span)
        {
            let text = "it is unclear where this ends".into();
            report.labels.insert(0, Label { span, text });
        }
        for (side, which) in ["first", "second"].into_iter().enumerate() {
            let others: Set<_> = evidence.telling(1 - side).map(|node| node.origin).collect();
            let own = evidence.telling(side).filter(is_own);
            let alone = own.filter(|node| !others.contains(&node.origin));
            // The outermost, and the one in most of the related conflicts.
            let alone: Vec<_> = alone.collect();
            let usual = alone.iter().min_by_key(|node| {
                (
                    node.passes_on().is_some(),
                    Reverse(cause.blame.get(&node.span)),
                )
            });
            let text = || format!("only the {which} derivation uses this");
            labels.extend(
                alone
                    .first()
                    .into_iter()
                    .chain(usual)
                    .map(|&node| (node, text())),
            );
        }
    }
    for (node, text) in labels {
        if report.labels.iter().all(|label| label.span != node.span) {
            report.labels.push(Label {
                span: node.span,
                text,
            });
        }
    }
}

fn point_at_extension(report: &mut Diagnostic, sites: &Sites, cause: &Cause, sides: [&Side; 2]) {
    let nodes = cause.shown.evidence.iter().flat_map(Evidence::involved);
    let clashing = sides.map(|side| (side.origin, side.span)).into_iter();
    let involved = clashing.chain(nodes.map(|node| (node.origin, node.span)));
    let extensions = involved.filter(|(origin, _)| sites.is_extension(*origin));
    // Of several, the one in most examples, and then that of the parser's own file.
    let likeliest = extensions.min_by_key(|(_, span)| {
        Reverse((cause.blame.get(span), span.file == sites.grammar().root))
    });
    let Some((_, span)) = likeliest else {
        return;
    };
    let text = "this extension brings in the conflict".to_string();
    report.labels.insert(0, Label { span, text });
}

fn draw(mut report: Diagnostic, pen: Pen, evidence: &Evidence, deeds: [String; 2]) -> Diagnostic {
    for (side, deed) in deeds.iter().enumerate() {
        let reading = &evidence.readings[side];
        let drawing = pen.derivation(reading, &evidence.telling[side]);
        let heading = match (evidence.is_ambiguous, side) {
            (true, 0) => format!("in the first, {deed} at •"),
            (true, _) => format!("in the second, {deed} at •"),
            (false, _) => format!("in {}, {deed} at •", input(pen, evidence, side)),
        };
        report = report.note(heading + &drawing);
    }
    report
}

/// What else goes with this report.
fn extent(pen: Pen, cause: &Cause) -> Option<String> {
    let mut terminals: Vec<_> = cause.conflicts.iter().map(|each| each.terminal).collect();
    terminals.order();
    terminals.dedup();
    terminals.retain(|&terminal| terminal != cause.shown.conflict.terminal);
    let names: Vec<_> = terminals.iter().map(|&id| pen.quoted(id)).collect();
    let note = format!("related conflicts come before {}", listed(&names));
    (!names.is_empty()).then_some(note)
}
