//! The LaTeX that reports share.

/// An `aligned` environment with these lines, for math mode.
pub(crate) fn aligned(lines: impl IntoIterator<Item = String>) -> String {
    let lines = Vec::from_iter(lines).join(" \\\\\n");
    format!("\\begin{{aligned}}\n{lines}\n\\end{{aligned}}")
}

/// A formula letter for letter, in text mode. It holds only two of the special characters.
pub(crate) fn typewritten(formula: &str) -> String {
    format!("\\texttt{{{}}}", formula.replace('_', "\\_").replace('^', "\\^{}"))
}

/// Any words, in text mode.
pub(crate) fn words(text: &str) -> String {
    let escaped = |c: char| match c {
        '_' | '#' | '%' | '&' | '$' | '{' | '}' => format!("\\{c}"),
        '^' | '~' => format!("\\{c}{{}}"),
        '<' | '>' => format!("${c}$"),
        '\\' => "$\\backslash$".to_owned(),
        c => c.to_string(),
    };
    text.replace("<=", "≤").chars().map(escaped).collect::<String>().replace('≤', "$\\le$")
}
