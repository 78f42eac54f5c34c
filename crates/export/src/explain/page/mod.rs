//! An explanation as one HTML page that loads nothing.
//!
//! The document travels as JSON, and the script makes elements only for what is unfolded, so a large
//! proof opens as fast as its data parses. The script sets text, never markup.

use super::Explanation;

impl Explanation {
    /// The whole page.
    pub fn html(&self) -> String {
        let data = serde_json::to_string(self).expect("a document holds only text and numbers");
        // Without `<`, no text can end the element that holds it, or open a comment in it.
        let data = data.replace('<', "\\u003c");
        format!(
            include_str!("page.html"),
            style = include_str!("page.css"),
            data = data,
            graph = include_str!("graph.js"),
            script = include_str!("page.js"),
        )
    }
}
