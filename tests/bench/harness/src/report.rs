//! Markdown tables.

/// The first column is text, and the others are figures.
pub fn head(title: &str, columns: &[&str]) {
    println!("| {title} | {} |", columns.join(" | "));
    println!("|---|{}", "--:|".repeat(columns.len()));
}

pub fn row(name: &str, cells: impl IntoIterator<Item = String>) {
    println!("| {name} | {} |", Vec::from_iter(cells).join(" | "));
}

pub fn kilobytes(bytes: usize) -> String {
    format!("{} kB", (bytes + 500) / 1000)
}

/// A row for each contender, and a column for each input. Parlour is the first contender.
pub fn speeds(title: &str, contenders: &[&str], inputs: &[Timed]) {
    let columns = inputs
        .iter()
        .map(|input| format!("{}, {}", input.name, kilobytes(input.bytes)));
    let columns: Vec<_> = columns.collect();
    let title = format!("{title}: MB/s (Parlour's speed over it)");
    head(&title, &Vec::from_iter(columns.iter().map(String::as_str)));
    for (index, name) in contenders.iter().enumerate() {
        let cell = |input: &Timed| {
            let speed = input.bytes as f64 / input.seconds[index] / 1e6;
            match index {
                0 => format!("**{speed:.0}**"),
                _ => format!(
                    "{speed:.0} ({:.2})",
                    input.seconds[index] / input.seconds[0]
                ),
            }
        };
        row(name, inputs.iter().map(cell));
    }
}

/// How long each contender takes over one input.
pub struct Timed {
    pub name: &'static str,
    pub bytes: usize,
    pub seconds: Vec<f64>,
}
