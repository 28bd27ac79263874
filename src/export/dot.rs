//! Graphviz.

use super::drawing::{Drawing, EdgeKind};

/// Graphviz reads entities even inside quotes.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}

pub fn dot(drawing: &Drawing) -> String {
    let caption = quoted(format!("{}. {}", drawing.title, drawing.footnote).trim());
    let mut lines = vec![
        format!("digraph execution {{\n  label={caption};\n  newrank=true;\n  nodesep=0.6;\n  fontname=\"Helvetica\";"),
        "  node [shape=box, style=rounded, fontname=\"Courier\"];\n  edge [fontname=\"Helvetica\", fontsize=10];"
            .into(),
    ];
    for (column, heading) in drawing.headings.iter().enumerate() {
        lines.push(format!("  subgraph cluster_{column} {{\n    label={};\n    color=gray;", quoted(heading)));
        let own = drawing.nodes.iter().enumerate().filter(|(_, node)| node.column == column);
        lines.extend(own.map(|(index, node)| format!("    e{index} [label={}];", quoted(&node.label))));
        lines.push("  }".into());
    }
    for edge in &drawing.edges {
        let style = match edge.kind {
            EdgeKind::Sequenced => "weight=10",
            EdgeKind::ReadsFrom => "style=dashed, constraint=false",
            EdgeKind::Synchronizes => "penwidth=2.5",
            EdgeKind::Modification => "style=dotted, constraint=false",
            EdgeKind::Race => "dir=both, penwidth=2.5, style=dashed, constraint=false",
        };
        let label = if edge.kind == EdgeKind::Sequenced { "" } else { edge.kind.name() };
        lines.push(format!(
            "  e{} -> e{} [label=\"{label}\", color=\"#{2}\", fontcolor=\"#{2}\", {style}];",
            edge.from,
            edge.to,
            edge.kind.colour()
        ));
    }
    lines.join("\n") + "\n}\n"
}
