//! Doc comments as HTML that can neither run nor load anything.

use pulldown_cmark::{
    BrokenLink, Event, HeadingLevel, LinkType, Options, Parser, Tag, TagEnd, html,
};

/// `anchor_of` says where a name of the grammar is on the page, for links such as `[Expr]`.
pub(super) fn render(lines: &[String], anchor_of: &dyn Fn(&str) -> Option<String>) -> String {
    if lines.is_empty() {
        return String::new();
    }
    let lines = lines
        .iter()
        .map(|line| line.strip_prefix(' ').unwrap_or(line));
    let text = Vec::from_iter(lines).join("\n");
    let by_name = |link: BrokenLink| {
        let anchor = anchor_of(link.reference.trim_matches('`'))?;
        Some((format!("#{anchor}").into(), "".into()))
    };
    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH;
    let parser = Parser::new_with_broken_link_callback(&text, options, Some(by_name));

    // What is to end each open link. Pictures become links, so that the page loads nothing.
    let mut endings = Vec::new();
    let events = parser.map(|event| match event {
        Event::Html(text) | Event::InlineHtml(text) => Event::Text(text),
        Event::Start(Tag::HtmlBlock) => Event::Start(Tag::Paragraph),
        Event::End(TagEnd::HtmlBlock) => Event::End(TagEnd::Paragraph),
        Event::Start(Tag::Heading { level, .. }) => Event::Start(Tag::Heading {
            level: lowered(level),
            id: None,
            classes: Vec::new(),
            attrs: Vec::new(),
        }),
        Event::End(TagEnd::Heading(level)) => Event::End(TagEnd::Heading(lowered(level))),
        Event::Start(
            Tag::Link {
                link_type,
                dest_url,
                title,
                id,
            }
            | Tag::Image {
                link_type,
                dest_url,
                title,
                id,
            },
        ) => {
            if link_type != LinkType::Email && !is_safe(&dest_url) {
                endings.push(Event::Text(format!("]({dest_url})").into()));
                return Event::Text("[".into());
            }
            endings.push(Event::End(TagEnd::Link));
            Event::Start(Tag::Link {
                link_type,
                dest_url,
                title,
                id,
            })
        }
        Event::End(TagEnd::Link | TagEnd::Image) => endings.pop().unwrap_or(Event::SoftBreak),
        other => other,
    });
    let mut out = String::from("<div class=\"docs\">\n");
    html::push_html(&mut out, events);
    out + "</div>\n"
}

/// The page's own headings go down to the third level.
fn lowered(level: HeadingLevel) -> HeadingLevel {
    HeadingLevel::try_from(level as usize + 3).unwrap_or(HeadingLevel::H6)
}

/// A URL with no scheme, or with one that only leads somewhere.
fn is_safe(url: &str) -> bool {
    let head = url.split(['/', '?', '#']).next().unwrap_or_default();
    head.split_once(':').is_none_or(|(scheme, _)| {
        let mut safe = ["http", "https", "mailto"].iter();
        safe.any(|safe| scheme.eq_ignore_ascii_case(safe))
    })
}
